/* How often to difference a series. */
#ifndef WOLD_DIFFERENCES_H
#define WOLD_DIFFERENCES_H

#include "likelihood/problem.h"

/* Sets each season's D, and model->d, where they are below 0: d to at most 2, and one D to 1 if a
 * season is strong and none has been differenced. The tests run on
 * the series less a least-squares fit of its regressors. Resets the arena. */
wold_status wold_choose_differences(wold_workspace *workspace, wold_data data, wold_arima *model,
                                    int *culprit);

#endif
