#include "lagged.h"

#include <string.h>

#include "base/algebra.h"

void wold_remove_ends(const double *values, int64_t q, int64_t n, const double *centre,
                      const double *unit, const int64_t *lags, int64_t count, double *gram,
                      double *means, double *scratch) {
    const int64_t side = count * q;
    int64_t highest = 0;
    for (int64_t b = 0; b < count; b++) highest = lags[b] > highest ? lags[b] : highest;
    const double nobs = (double)(n - highest);
    for (int64_t i = 0; i < side * side; i++) gram[i] *= (double)n / nobs;
    for (int64_t i = 0; i < side; i++) means[i] = 0; /* the padded columns sum to zero */

    for (int64_t end = 0; end < 2 * highest; end++) {
        for (int64_t b = 0; b < count; b++) {
            int64_t t = (end < highest ? end : n + end - highest) - lags[b];
            for (int64_t i = 0; i < q; i++) {
                scratch[b * q + i] =
                    t >= 0 && t < n ? (values[i * n + t] - centre[i]) / unit[i] : 0;
            }
        }
        wold_add_scaled(means, -1 / nobs, scratch, side);
        for (int64_t i = 0; i < side; i++) {
            if (scratch[i] != 0)
                wold_add_scaled(gram + i * side, -scratch[i] / nobs, scratch, i + 1);
        }
    }
    for (int64_t i = 0; i < side; i++) {
        for (int64_t j = 0; j <= i; j++)
            gram[j * side + i] = gram[i * side + j] -= means[i] * means[j];
    }
}

uint64_t wold_checksum(const double *values, int64_t n) {
    uint64_t sum = 0;
    for (int64_t t = 0; t < n; t++) {
        uint64_t bits;
        memcpy(&bits, values + t, sizeof bits);
        /* In the top bit alone, two changes of sign would cancel. */
        sum += (bits ^ bits >> 32) * (2 * (uint64_t)t + 1);
    }
    return sum;
}
