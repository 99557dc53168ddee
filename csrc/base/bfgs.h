/* BFGS with a backtracking line search, for one smooth function on the scale of a log-likelihood
 * whose gradient the caller supplies. */
#ifndef WOLD_BFGS_H
#define WOLD_BFGS_H

#include "workspace.h"

typedef struct {
    int dimension;
    /* Infinite or NaN outside the function's domain. */
    double (*value)(void *context, const double *point);
    /* Called only for the point that `value` saw last, so it may reuse that work. */
    void (*gradient)(void *context, const double *point, double value, double *gradient);
    void *context;
    double tolerance;    /* a predicted gain that is not worth another step */
    double low_enough;   /* a value below which the caller has no more interest */
    double longest_step; /* in any coordinate */
    int most_steps;
    double *scratch; /* WOLD_BFGS_SCRATCH times the dimension */
} wold_bfgs;

enum { WOLD_BFGS_SCRATCH = 5 };

/* Moves `point` downhill, and sets `value` to the function's there. `inverse` comes as a guess at
 * the inverse Hessian and leaves improved; a coordinate whose row is 0 stays fixed. Returns whether
 * the search converged. */
bool wold_bfgs_minimise(wold_workspace *workspace, const wold_bfgs *problem, double *point,
                        double *inverse, double *value);

#endif
