/* The fingerprint by which `compare` knows a series. It depends on the order of the values, and is
 * made of integer sums, so every processor gives the same. Saved fits hold it: never change it. */
#ifndef WOLD_FINGERPRINT_H
#define WOLD_FINGERPRINT_H

#include <stdint.h>

/* Hashes the values between the padding: all, or evenly spread runs that include the ends.
 * `observed` of the `length` values are not NaN. */
uint64_t wold_fingerprint(const double *values, int64_t length, int64_t observed);

#endif
