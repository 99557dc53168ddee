/* How often to difference a series. */
#ifndef WOLD_DIFFERENCES_H
#define WOLD_DIFFERENCES_H

#include "arma/likelihood/problem.h"

/* Sets each season's D, and model->d, where they are below 0: d to at most 2, and one D to 1 if a
 * season is strong and none has been differenced. `levels` is the problem of the regression alone,
 * whose series is overwritten. */
wold_status wold_choose_differences(wold_problem *levels, wold_arima *model);

#endif
