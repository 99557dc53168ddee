/* Candidates for the period of a season. A wrong one costs only the time that it takes to try. */
#ifndef WOLD_PERIODS_H
#define WOLD_PERIODS_H

#include "prewhiten.h"

/* For residuals that are white but for a season: its period, or 0 if no lag stands out. They come
 * from a centred series of n values, and `power` is their periodogram at the frequencies k / n. */
int64_t wold_period_of_residuals(const wold_residuals *residuals, const double *series, int64_t n,
                                 const double *power);

/* For a centred series with a smooth season, which whitening would flatten: the lag at which it
 * comes back to itself, or 0. The workspace holds the plan for n. */
int64_t wold_period_of_series(wold_workspace *workspace, const double *x, int64_t n);

#endif
