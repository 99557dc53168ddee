/* How apply.c runs a known model over a series; state.c needs the same. */
#ifndef WOLD_APPLY_H
#define WOLD_APPLY_H

#include "arima.h"
#include "likelihood/kalman.h"

/* Whether the plain kernels apply: the model is plain, and the series has no gap. If they do,
 * `status` says whether `series` and `likelihood` could be made ready. */
bool wold_try_plain_path(wold_workspace *workspace, const wold_arima *model, wold_data data,
                         int64_t fewest, wold_series *series, wold_plain *likelihood,
                         wold_status *status);

/* Runs the Kalman filter over a series with padding. Leaves in series->n how many values the
 * likelihood is of. Residuals line up with `data`. */
wold_status wold_apply_kalman(wold_workspace *workspace, const wold_arima *model, wold_data data,
                              int64_t fewest, wold_kalman_outputs outputs, wold_series *series,
                              wold_kalman *kalman);

/* Runs it over (x - X beta) / scale, in which every NaN is a gap, from `resume` unless that is
 * NULL. */
wold_status wold_run_kalman(wold_workspace *workspace, const wold_arima *model, wold_data data,
                            double scale, const wold_kalman_state *resume,
                            wold_kalman_outputs *outputs, wold_kalman *kalman);

#endif
