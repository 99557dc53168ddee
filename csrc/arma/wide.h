/* The likelihood with seasons, regressors, gaps or lists of lags: feeds kernels/wide.c. */
#ifndef WOLD_WIDE_H
#define WOLD_WIDE_H

#include "likelihood.h"
#include "shape.h"

typedef struct {
    wold_workspace *workspace;
    wold_wide_models models;
    wold_columns columns;
    wold_wide_state start;
    wold_scores scores;
    bool integrated;  /* the columns are levels, not differences */
    int first_column; /* those before it are left out of the regression */
    void *scratch;
} wold_wide;

/* Makes room for `stride` models of up to these orders, on `columns`, with states of `size`, or the
 * least that serves if that is 0.
 *
 * If `integrated`, the columns begin with the values that start the differences, and the data's
 * gaps among those become diffuse. If `resume` is given they go on from it instead. False if memory
 * ran out. */
bool wold_wide_init(wold_wide *wide, wold_workspace *workspace, const wold_arima *model, int stride,
                    int size, wold_columns columns, bool integrated, const wold_wide_state *resume);

/* Shortens the state to what models of these orders need. */
void wold_wide_resize(wold_wide *wide, const wold_arima *model);

/* Scores the first `count` models, which wold_expand has put in place. */
void wold_wide_score(wold_wide *wide, int count, const wold_wide_trace *trace);

/* Scores this model alone. */
void wold_wide_score_one(wold_wide *wide, const wold_arima *model, const wold_wide_trace *trace);

#endif
