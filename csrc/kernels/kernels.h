/* The table of functions through which the rest of the core reaches the vector kernels. Each kernel
 * is documented where it is defined. */
#ifndef WOLD_KERNELS_H
#define WOLD_KERNELS_H

#include "fourier/fourier.h"
#include "kalman/kalman.h"
#include "plain/plain.h"
#include "regression/regression.h"
#include "seasonal/seasonal.h"
#include "series/series.h"

#define WOLD_KERNELS(X)                                                                            \
    WOLD_SERIES_KERNELS(X)                                                                         \
    WOLD_FOURIER_KERNELS(X)                                                                        \
    WOLD_PLAIN_KERNELS(X)                                                                          \
    WOLD_SEASONAL_KERNELS(X)                                                                       \
    WOLD_REGRESSION_KERNELS(X)                                                                     \
    WOLD_KALMAN_KERNELS(X)

typedef struct {
    const char *level;
    int lanes;
#define WOLD_KERNEL_FIELD(name, result, parameters) result(*name) parameters;
    WOLD_KERNELS(WOLD_KERNEL_FIELD)
} wold_kernel_table;

/* The table for this processor, chosen once. */
const wold_kernel_table *wold_kernels(void);

#endif
