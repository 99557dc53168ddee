/* Finds the highest of the likelihood's peaks. */
#ifndef WOLD_SEARCH_H
#define WOLD_SEARCH_H

#include "arma/arima.h"
#include "arma/likelihood/problem.h"

/* Leaves the estimates in `model`.  Returns whether the search
 * converged; see the workspace for an interrupt or lack of memory. */
bool wold_search(wold_problem *problem, wold_fit_method method, wold_arima *model);

#endif
