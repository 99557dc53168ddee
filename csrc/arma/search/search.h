/* Finds the highest of the likelihood's peaks. */
#ifndef WOLD_SEARCH_H
#define WOLD_SEARCH_H

#include "arma/likelihood/problem.h"

/* Leaves the estimates in `model`. With `quick` there is one start. Returns whether the search
 * converged; see the workspace for an interrupt or lack of memory. */
bool wold_search(wold_problem *problem, bool quick, bool whittle, wold_arima *model);

#endif
