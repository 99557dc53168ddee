/* A periodogram treats a series as circular, so it sees a jump from the last value to the first. */
#ifndef WOLD_JUMP_H
#define WOLD_JUMP_H

#include "base/workspace.h"

/* Sets `is_large` to whether the residuals across the jump of the d-th differences add a standard
 * error to their whole sum of squares. The values may be padded, but have no gaps. `mean` is that
 * of the differences, or NaN if the model has none. */
wold_status wold_check_jump(wold_workspace *workspace, const double *values, int64_t length, int d,
                            wold_arma model, double mean, double sigma, unsigned char *is_large);

#endif
