/* Minimises a smooth function on the scale of a log-likelihood, given its values at several points
 * at once, one to a vector lane.
 *
 * This is BFGS in factored form (Brodlie, Gourlay and Greenstadt): the inverse Hessian is Z Z', and
 * derivatives are differences along the columns of Z, as Coope proposed. A step along a column is
 * about one standard error, so one step size suits every direction however narrow the valley.
 * Second differences measure the Hessian, and reset Z to it, at the start, after trouble, and
 * before a minimum is believed. */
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
    double progress;          /* what recent steps gained, on average */
    double predicted_minimum; /* by the last measured Hessian */
    int steps, steps_since_hessian;
    bool stalled; /* no step gains anything, even with a fresh Hessian */
} wold_descent;

/* Allocates `points` and `scratch`. Failure shows in the arena. */
void wold_objective_init(wold_objective *objective, wold_arena *arena);
void wold_descent_init(wold_descent *descent, int dimension, wold_arena *arena);

static inline void wold_swap_descents(wold_descent *a, wold_descent *b) {
    const wold_descent held = *a;
    *a = *b;
    *b = held;
}

/* Begins at descent->point, where each coordinate has a standard error of about `spread`. */
void wold_descent_start(wold_descent *descent, const wold_objective *objective, double spread);

/* Takes one step. */
void wold_descent_step(wold_descent *descent, const wold_objective *objective);

/* Measures the gradient and the Hessian anew, by central differences. */
void wold_descent_measure_hessian(wold_descent *descent, const wold_objective *objective);

/* Measures the value and the gradient anew, and keeps Z. */
void wold_descent_measure_gradient(wold_descent *descent, const wold_objective *objective);

/* Moves to the minimum of the quadratic model without evaluating the objective there. False, with
 * no move, if a coordinate would change by more than `limit`. */
bool wold_descent_step_unchecked(wold_descent *descent, const wold_objective *objective,
                                 double limit);

/* How much lower the minimum of the quadratic model lies. */
double wold_descent_predicted_gain(const wold_descent *descent, int dimension);

#endif
