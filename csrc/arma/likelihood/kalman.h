/* Drives the Kalman filter of kernels/kalman/, which takes any model and any series. */
#ifndef WOLD_KALMAN_H
#define WOLD_KALMAN_H

#include "arma/expand.h"
#include "products.h"

typedef struct {
    wold_workspace *workspace;
    wold_expanded models;
    wold_columns columns;
    wold_kalman_state start;

    bool integrated;  /* the columns are levels, not differences */
    int first_column; /* those before it are left out of the regression */

} wold_kalman;

/* Makes room for `stride` models of up to these orders, on `columns`, with states of `size`, or the
 * least that serves if that is 0.
 *
 * If `integrated`, the columns begin with the values that start the differences, and the data's
 * gaps among those become diffuse. If `resume` is given they go on from it instead. False if memory
 * ran out. */
bool wold_kalman_init(wold_kalman *kalman, wold_workspace *workspace, const wold_arima *model,
                      int stride, int size, wold_columns columns, bool integrated,
                      const wold_kalman_state *resume);

/* Runs the filter under one model. With residuals or an end state as outputs, the scores may be
 * those of a part of the series. */
void wold_kalman_run(wold_kalman *kalman, const wold_arima *model, wold_kalman_outputs *outputs,
                     wold_scores *scores);

/* A filter that is made only if it is needed. Set the first four fields and leave the rest 0. */
typedef struct {
    wold_workspace *workspace;
    wold_arima largest;
    wold_columns columns; /* the first is the mean's */
    bool integrated;
    bool ready;
    wold_kalman kalman;
    wold_arima model; /* one of those being scored */
} wold_kalman_scorer;

/* See the workspace for an interrupt or lack of memory. */
void wold_kalman_score_models(wold_kalman_scorer *scorer, const wold_products *models,
                              bool fit_mean, wold_kalman_outputs *outputs, wold_scores *scores);

#endif
