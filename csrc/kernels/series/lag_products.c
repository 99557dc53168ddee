/* lags[k] = sum over t of x[t] y[t + k], for first <= k < last.
 *
 * x, y: n values each, padded. first and last are multiples of WOLD_LAG_BLOCK.
 *
 * Lags that differ by a whole vector read the same vectors, so a tile of TIMES vectors by LAGS
 * such lags needs 2 TIMES + LAGS - 1 loads for TIMES * LAGS multiply-adds. */
#include "kernels/lanes.h"
#include "series.h"

enum {
    LAGS = 8,
    TIMES = LANES == 8 ? 8 : 4, /* what the registers hold */
    SEGMENT = 2048              /* stays in the first-level cache, and keeps the sums short */
};
_Static_assert((TIMES + LAGS) * LANES <= WOLD_MARGIN, "a tile may not leave the padding");

/* lags[j LANES] += sum over t < count of early[t] late[t + j LANES], for j < height <= LAGS. */
INLINE void add_tiles(int height, const double *early, const double *late, int64_t count,
                      double *lags) {
    /* It takes LAGS independent sums to hide the latency, so a low tile keeps several for a lag. */
    const int copies = LANES == 8 ? (LAGS + height - 1) / height : LAGS / height;
    lanes sums[2 * LAGS] = {0};
    for (int64_t t = 0; t < count; t += TIMES * LANES) {
        lanes held[TIMES];
        UNROLL for (int i = 0; i < TIMES; i++) held[i] = load(early + t + i * LANES);
        UNROLL for (int k = 0; k < TIMES + height - 1; k++) {
            lanes passing = load(late + t + k * LANES);
            KEEP_IN_REGISTER(passing);
            UNROLL for (int i = 0; i < TIMES; i++) {
                if (k - i >= 0 && k - i < height)
                    sums[i % copies * height + k - i] += held[i] * passing;
            }
        }
    }
    UNROLL for (int j = copies * height - 1; j >= height; j--) sums[j - height] += sums[j];
    UNROLL for (int j = 0; j < height; j++) lags[j * LANES] += lane_sum(sums[j]);
}

void KERNEL(lag_products)(const double *x, const double *y, int64_t n, int64_t first, int64_t last,
                          double *lags) {
    for (int64_t k = first; k < last; k++) lags[k] = 0;
    for (int64_t start = 0; start < n; start += SEGMENT) {
        for (int64_t k = first; k < last && start + k < n; k += LAGS * LANES) {
            int64_t count = n - k - start < SEGMENT ? n - k - start : SEGMENT;
            int64_t left = (last - k) / LANES;
            for (int shift = 0; shift < LANES; shift++) {
                const double *early = x + start - shift, *late = y + start + k;
                if (left >= LAGS) add_tiles(LAGS, early, late, count, lags + k + shift);
                else if (left == 6) add_tiles(6, early, late, count, lags + k + shift);
                else if (left == 4) add_tiles(4, early, late, count, lags + k + shift);
                else add_tiles(2, early, late, count, lags + k + shift);
            }
        }
    }
}
