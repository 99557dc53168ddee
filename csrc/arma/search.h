/* Finds the highest of the likelihood's peaks. */
#ifndef WOLD_SEARCH_H
#define WOLD_SEARCH_H

#include "likelihood.h"

/* Leaves the estimates in `model`, whose orders are those of `likelihood`. With `quick` there is
 * one start. Returns whether the search converged; see the workspace for an interrupt or lack of
 * memory. */
bool wold_search(wold_likelihood *likelihood, bool quick, bool whittle, const wold_arma *model);

#endif
