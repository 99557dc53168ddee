/* For regressions of q series on their own past. `values` holds n of each, end to end. */
#ifndef WOLD_LAGGED_H
#define WOLD_LAGGED_H

#include <stdint.h>

/* `gram` comes as the mean products of (values - centre) / unit at each of `count` lags, a block of
 * q for each, with zeros before and after the data. It leaves as their covariances over the times
 * from the highest lag to n - 1, where all are observed. `means` and `scratch` are as long as its
 * side. */
void wold_remove_ends(const double *values, int64_t q, int64_t n, const double *centre,
                      const double *unit, const int64_t *lags, int64_t count, double *gram,
                      double *means, double *scratch);

/* Depends on every bit of the values, and on their order. */
uint64_t wold_checksum(const double *values, int64_t n);

#endif
