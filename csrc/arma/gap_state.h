/* The end state of a long series with many gaps, from the normal equations of
 * likelihood/indicators.h.
 *
 * The predictions are those of the series with each gap filled by its conditional mean. With M the
 * gaps' normal matrix and J their effect on those predictions, the gaps add J inverse(M) J' to the
 * state's covariance matrix. Only gaps within the filter's memory of the end have an effect. */
#ifndef WOLD_GAP_STATE_H
#define WOLD_GAP_STATE_H

#include "arima.h"

/* Whether this way applies and is cheaper than the Kalman filter. If so, `status` says whether
 * `state` could be found. `series` gets the series' span. */
bool wold_try_state_by_indicators(wold_workspace *workspace, const wold_arima *model,
                                  wold_data data, wold_series *series, wold_state *state,
                                  wold_status *status);

#endif
