/* What all kernels share. This folder is compiled once per instruction set. Each family of kernels
 * has a folder, whose header lists them as X(name, result, parameters); see kernels.h. */
#ifndef WOLD_KERNELS_COMMON_H
#define WOLD_KERNELS_COMMON_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum {
    WOLD_MAX_LANES = 8,
    WOLD_MARGIN = 128, /* zeros on both sides of a "padded" array, which starts on a vector */
    WOLD_LAG_BLOCK = 2 * WOLD_MAX_LANES
};

/* No sum of squares is reported below this, so that a perfect fit has a finite logarithm. */
#define WOLD_SQUARES_FLOOR 1e-200

static inline int64_t wold_round_up(int64_t value, int64_t step) {
    return (value + step - 1) / step * step;
}

/* How a long kernel learns that it should stop. It calls `poll` with the multiply-adds that each
 * lane has done since the last call, and leaves its work undone if that returns true. */
typedef struct {
    bool (*poll)(void *context, double operations);
    void *context;
} wold_interrupt;

/* The polynomials of (1 - ar[0] B - ...) x = (1 + ma[0] B + ...) e. */
typedef struct {
    int p, q;
    double *ar, *ma;
} wold_arma;

/* What a likelihood kernel finds for each of its models, with unit innovation variance. */
typedef struct {
    double *squares;   /* S, the weighted sum of squares */
    double *log_det;   /* D, the log determinant of the covariance matrix */
    double *objective; /* (n log S + D) / 2, minus the profile log-likelihood up to a constant */
    double *error;     /* an estimate of the rounding error in `objective` */
    double *mean;      /* from the plain kernels only */
    double *mean_precision;
} wold_scores;

#ifdef WOLD_LEVEL
#define WOLD_JOIN(name, level) wold_##name##_##level
#define WOLD_AT_LEVEL(name, level) WOLD_JOIN(name, level)
#define KERNEL(name) WOLD_AT_LEVEL(name, WOLD_LEVEL)
#define WOLD_KERNEL_PROTOTYPE(name, result, parameters) result KERNEL(name) parameters;
#else
#define WOLD_KERNEL_PROTOTYPE(name, result, parameters)
#endif

#endif
