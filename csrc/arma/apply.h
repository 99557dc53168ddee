/* Runs a model with known coefficients over a series, for its likelihood, residuals or
 * end state. */
#ifndef WOLD_APPLY_H
#define WOLD_APPLY_H

#include "arima.h"
#include "likelihood/kalman.h"
#include "likelihood/plain.h"

/* Whether the plain kernels apply: the model is plain, and the series has no gap. If they do,
 * `status` says whether `series` and `likelihood` could be made ready. */
bool wold_try_plain_path(wold_workspace *workspace, const wold_arima *model, wold_data data,
                         int64_t fewest, wold_series *series, wold_plain *likelihood,
                         wold_status *status);

/* Surveys the series, and cuts the padding off `data`. Leaves in series->observed how many values
 * the likelihood is of. */
wold_status wold_trim_for_model(wold_workspace *workspace, const wold_arima *model, wold_data *data,
                                int64_t fewest, wold_series *series);

/* Makes the levels (x - X beta) / scale, with NaN at the gaps. */
wold_status wold_remove_regressors(wold_workspace *workspace, const wold_arima *model,
                                   wold_data data, double scale, double **levels);

/* Runs the Kalman filter over a series with padding. Residuals line up with `data`. */
wold_status wold_apply_kalman(wold_workspace *workspace, const wold_arima *model, wold_data data,
                              wold_kalman_outputs outputs, wold_series *series);

/* Runs it over (x - X beta) / scale, in which every NaN is a gap, from `resume` unless that is
 * NULL. */
wold_status wold_run_kalman(wold_workspace *workspace, const wold_arima *model, wold_data data,
                            double scale, const wold_kalman_state *resume,
                            wold_kalman_outputs *outputs);

static inline wold_kalman_state wold_as_kalman_state(const wold_state *state) {
    return (wold_kalman_state){state->size,
                               state->rank,
                               0,
                               state->rank,
                               state->rows,
                               state->rows + state->size,
                               state->rows + 3 * (int64_t)state->size,
                               state->size};
}

#endif
