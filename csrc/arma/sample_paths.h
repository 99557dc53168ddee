/* Random continuations of a series. */
#ifndef WOLD_SAMPLE_PATHS_H
#define WOLD_SAMPLE_PATHS_H

#include "arima.h"

/* Turns standard normal draws into errors of the forecasts from `state`, with their exact joint
 * distribution given the finite sample.
 *
 * draws: `paths` rows of state->rank + steps values.   errors: `paths` rows of `steps` values. */
wold_status wold_arima_forecast_errors(wold_workspace *workspace, const wold_arima *model,
                                       const wold_state *state, const double *draws, int64_t paths,
                                       int64_t steps, double *errors);

#endif
