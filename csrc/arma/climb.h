/* Climbs the likelihood from one start to the nearest peak. */
#ifndef WOLD_CLIMB_H
#define WOLD_CLIMB_H

#include "optimiser.h"
#include "problem.h"

typedef struct {
    wold_problem *problem;
    bool whittle; /* climb his likelihood instead of the exact one; for a plain problem only */
    wold_objective objective;
    wold_arima probe; /* the model at one point */
    double *point, *penalties;
    const wold_descent *known; /* if set, the rival: a climb that joins it need not go on */
} wold_climber;

/* Serves orders up to those of `model`. Failure shows in the arena. */
void wold_climber_init(wold_climber *climber, wold_problem *problem, const wold_arima *model,
                       bool whittle);

/* Descends from `model` until less than `tolerance` is left to gain, or until it is plain that the
 * objective will stay above `rival`. Leaves the end point in `model` and returns its objective. */
double wold_climb(wold_climber *climber, wold_descent *descent, const wold_arima *model,
                  double tolerance, double rival);

/* Continues a descent to the limit of precision. Returns whether it ended at a minimum. */
bool wold_finish_climb(wold_climber *climber, wold_descent *descent, const wold_arima *model);

#endif
