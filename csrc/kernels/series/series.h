/* Passes over a series, its lag products or its periodogram. */
#ifndef WOLD_KERNELS_SERIES_H
#define WOLD_KERNELS_SERIES_H

#include "kernels/fourier/fourier.h"

typedef struct {
    double sum, largest; /* in magnitude; it means nothing unless the sum is finite */
} wold_survey;

#define WOLD_SERIES_KERNELS(X)                                                                     \
    X(survey, wold_survey, (const double *x, int64_t n))                                           \
    X(scale_and_shift, double,                                                                     \
      (const double *x, int64_t n, double scale, double shift, double *y))                         \
    X(difference, double, (double *x, int64_t n))                                                  \
    X(partial_sum_squares, double, (const double *x, int64_t n, int64_t width, double *windows))   \
    X(log_sum, double, (const double *x, int64_t n, double *least))                                \
    X(lag_products, void,                                                                          \
      (const double *x, const double *y, int64_t n, int64_t first, int64_t last, double *lags))    \
    X(levinson, int64_t,                                                                           \
      (wold_interrupt interrupt, const double *acovf, int64_t order, double *ar, double *pacf,     \
       double *variances, double *scratch))                                                        \
    X(burg_step, double,                                                                           \
      (double *forward, double *backward, int64_t n, double partial, double *squares))             \
    X(whiten, void,                                                                                \
      (const double *power, int64_t pairs, const wold_roots *roots, const wold_arma *model,        \
       double *out))                                                                               \
    X(decimate, void,                                                                              \
      (const double *x, int64_t step, int64_t count, const double *weights, int64_t taps,          \
       double *const out[2]))                                                                      \
    X(add_neighbours, void, (const double *x, int64_t count, double *sums, double range[2]))
WOLD_SERIES_KERNELS(WOLD_KERNEL_PROTOTYPE)

#endif
