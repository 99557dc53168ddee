/* Searches from one start for the nearest peak of the likelihood. */
#ifndef WOLD_LOCAL_SEARCH_H
#define WOLD_LOCAL_SEARCH_H

#include "arma/likelihood/problem.h"
#include "optimiser.h"

typedef struct {
    wold_problem *problem;
    bool whittle; /* use his likelihood, not the exact one; for a plain problem only */
    wold_objective objective;
    wold_arima probe; /* the model at one point */
    double *point, *penalties;
    void *scratch;
    const wold_descent *known; /* if set, the best peak: a search heading for it can stop */
    bool joined;               /* the last search stopped for that reason */
    double bias;               /* what a path may leave out of the likelihood */
} wold_local_search;

/* Serves orders up to those of `model`. Failure shows in the arena. */
void wold_local_search_init(wold_local_search *local, wold_problem *problem,
                            const wold_arima *model, bool whittle);

/* Descends from `model` until less than `tolerance` is left to gain, or until it is plain that the
 * objective will stay above `rival`. Leaves the end point in `model` and returns its objective. */
double wold_search_locally(wold_local_search *local, wold_descent *descent, wold_arima *model,
                           double tolerance, double rival);

/* Continues a descent after the objective has changed a little, with the curvature that it has.
 * Returns what it gained. */
double wold_resume_search(wold_local_search *local, wold_descent *descent, wold_arima *model,
                          double tolerance, int most_steps);

/* Continues a descent to the limit of precision. Returns whether it ended at a minimum. */
bool wold_polish(wold_local_search *local, wold_descent *descent, wold_arima *model);

#endif
