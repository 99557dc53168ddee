/* The end state of differences without gaps, at a cost that does not grow with the period.
 *
 * A forecast is the model's recursion on the last values and the smoothed innovations. The
 * generators are forecasts too: from n + 1 values that are all 0, but for a 1 in the last place for
 * g and in the first for b, times the variance of the next prediction. */
#ifndef WOLD_LONG_STATE_H
#define WOLD_LONG_STATE_H

#include "model.h"

/* Fills in `end` for the n differences w of this mean. False if the Kalman filter is the cheaper or
 * the more accurate way, or if that was cut short. */
bool wold_find_state_by_smoothing(wold_workspace *workspace, const wold_arima *model,
                                  const double *w, int64_t n, double mean, wold_kalman_state *end);

#endif
