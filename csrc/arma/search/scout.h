/* Tries the starts of a long seasonal series' regular part cheaply, before the whole model does.
 *
 * With many cycles, the seasonal coefficients hardly depend on the regular ones. The scout's series
 * is the best model's residuals run back through its regular part, which is the series with its
 * seasons filtered out. The plain kernels search that at a fraction of the cost. */
#ifndef WOLD_SCOUT_H
#define WOLD_SCOUT_H

#include "local_search.h"

/* Starts as all zeros, and then lets every start through. */
typedef struct {
    bool ready;
    wold_problem problem;
    wold_local_search local;
    wold_descent best, trial;
    wold_arima start;
} wold_scout;

bool wold_has_many_cycles(const wold_problem *problem, const wold_arima *best);

/* Makes the scout ready if the problem suits one. `best` is the best model so far. */
void wold_scout_init(wold_scout *scout, wold_problem *problem, const wold_arima *best);

/* False if a search from this regular part only comes back to the best peak, or ends far
 * below it. */
bool wold_is_promising(wold_scout *scout, const wold_arma *start);

#endif
