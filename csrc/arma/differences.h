/* How often to difference a series. */
#ifndef WOLD_DIFFERENCES_H
#define WOLD_DIFFERENCES_H

#include "likelihood/problem.h"

/* Sets model->D, to 0 or 1, and model->d, to at most 2, where they are below 0. The tests run on
 * the series less a least-squares fit of its regressors. Resets the arena. */
wold_status wold_choose_differences(wold_workspace *workspace, wold_data data, wold_arima *model,
                                    int *culprit);

#endif
