/* Minimises a smooth function on the scale of a log-likelihood, given its values at several points
 * at once, one to a vector lane.
 *
 * This is BFGS in factored form (Brodlie, Gourlay and Greenstadt): the inverse Hessian is Z Z', and
 * derivatives are differences along the columns of Z, as Coope proposed. A step along a column is
 * about one standard error, so one step size suits every direction however narrow the valley.
 * Second differences renew Z at the start, after trouble, and before a minimum is believed. */
#ifndef WOLD_OPTIMISER_H
#define WOLD_OPTIMISER_H

#include "base/arena.h"

typedef struct {
    int dimension;
    /* Coordinate k of point i is points[k * capacity + i]. `capacity` is a multiple of 8, and
     * points are filled in up to the next multiple of 8. */
    int capacity;
    double *points;
    /* Sets `values` and `error`, the rounding error to expect in them. False ends the descent. */
    bool (*evaluate)(void *context, int count, const double **values, double *error);
    void *context;
    double *scratch;
} wold_objective;

typedef struct {
    double *point;
    double *basis;    /* Z, column after column */
    double *gradient; /* along the columns of Z */
    double value, error;
    double progress; /* what recent steps gained, on average */
    double floor;    /* where the last renewal's gradient, before any push, put the minimum */
    int steps, steps_since_renewal;
    bool stalled; /* no step gains anything, even from a renewed basis */
} wold_descent;

/* Allocates `points` and `scratch`. Failure shows in the arena. */
void wold_objective_init(wold_objective *objective, wold_arena *arena);
void wold_descent_init(wold_descent *descent, int dimension, wold_arena *arena);

/* Begins at descent->point, where each coordinate has a standard error of about `spread`. */
void wold_descent_start(wold_descent *descent, const wold_objective *objective, double spread);

/* Takes one step. */
void wold_descent_step(wold_descent *descent, const wold_objective *objective);

/* Measures the gradient and the Hessian anew, by central differences. */
void wold_descent_renew(wold_descent *descent, const wold_objective *objective);

/* How much lower the minimum of the quadratic model lies. */
double wold_descent_promise(const wold_descent *descent, int dimension);

#endif
