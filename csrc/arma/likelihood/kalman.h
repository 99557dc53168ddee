/* The likelihood with seasons, regressors, gaps or lists of lags: the Kalman filter of
 * kernels/kalman/. */
#ifndef WOLD_KALMAN_H
#define WOLD_KALMAN_H

#include "arma/expand.h"
#include "plain.h"

typedef struct {
    wold_workspace *workspace;
    wold_expanded models;
    wold_columns columns;
    wold_kalman_state start;
    wold_scores scores;
    bool integrated;  /* the columns are levels, not differences */
    int first_column; /* those before it are left out of the regression */
    void *scratch;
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

/* Shortens the state to what models of these orders need. */
void wold_kalman_resize(wold_kalman *kalman, const wold_arima *model);

/* Scores the first `count` models, which wold_expand has put in place. */
void wold_kalman_score(wold_kalman *kalman, int count, wold_kalman_outputs *outputs);

/* Scores this model alone. */
void wold_kalman_score_one(wold_kalman *kalman, const wold_arima *model,
                           wold_kalman_outputs *outputs);

#endif
