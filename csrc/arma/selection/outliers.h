/* Takes a few wild values out of a series, for the tests that choose the differences. The fit
 * itself sees every value. A series with many such values is left as it is, since they are its
 * nature.
 *
 * `rounding` is the size of the values' rounding errors, and `scratch` holds 2 n values. */
#ifndef WOLD_OUTLIERS_H
#define WOLD_OUTLIERS_H

#include <stdbool.h>
#include <stdint.h>

/* Replaces each value that is far from the median of its neighbours by that median. */
void wold_replace_outliers(double *x, int64_t n, double rounding, double *scratch);

/* Replaces each value that is far from those a period before and after it, so that seasonal peaks
 * stay. Returns whether there was one. */
bool wold_replace_seasonal_outliers(double *x, int64_t n, int period, double rounding,
                                    double *scratch);

#endif
