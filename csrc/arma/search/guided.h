/* A search that is guided by a completed series; see likelihood/problem.h. */
#ifndef WOLD_GUIDED_H
#define WOLD_GUIDED_H

#include "local_search.h"

/* Renews the guide at the descent's model and follows its peak, until the two agree. The guide may
 * be dropped, and the descent then goes on to the exact peak. */
void wold_settle_guide(wold_local_search *local, wold_descent *descent, wold_arima *model);

/* The exact objective of a model, as accurately as peaks are ranked. */
double wold_exact_objective(wold_problem *problem, const wold_arima *model);

/* Takes a descent, guided or not, to the exact peak. Returns whether it ended at one. */
bool wold_finish_search(wold_local_search *local, wold_descent *descent, wold_arima *model);

#endif
