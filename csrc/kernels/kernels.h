/* The vector kernels. This folder is compiled once per instruction set, and the rest of the core
 * reaches it through one table of functions. */
#ifndef WOLD_KERNELS_H
#define WOLD_KERNELS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "wide.h"

enum {
    WOLD_MAX_LANES = 8,
    WOLD_MARGIN = 128, /* zeros on both sides of a "padded" array, which starts on a vector */
    WOLD_LAG_BLOCK = 2 * WOLD_MAX_LANES,
    WOLD_LARGEST_RADIX = 61
};

#define WOLD_LEAST_SQUARES 1e-200

/* Keeps estimates stationary where the likelihood rises all the way to the unit circle. */
#define WOLD_LARGEST_AR_PACF (1 - 1e-9)

static inline int64_t wold_round_up(int64_t value, int64_t step) {
    return (value + step - 1) / step * step;
}

/* (1 - ar[0] B - ...) x = (1 + ma[0] B + ...) e. */
typedef struct {
    int p, q;
    double *ar, *ma;
} wold_arma;

/* `count` ARMA(p, q) models. Row k of a table holds one coefficient of every model, and rows are
 * `stride` apart, a multiple of WOLD_MAX_LANES. Entries past `count` repeat a valid model. */
typedef struct {
    int p, q, count, stride;
    double *ar_pacf; /* p rows: the partial autocorrelations of the AR part alone */
    double *ma;      /* q rows */
} wold_models;

/* A series as the likelihood kernels read it. */
typedef struct {
    const double *x;
    int64_t n;
    bool fit_mean; /* by generalised least squares; otherwise the mean is 0 */
    double sum;
    const double *lags; /* lag products, for the summary path alone */
    /* For Whittle's objective alone: circular lag products, or else the periodogram at the Fourier
     * frequencies up to 1/2, and their roots of unity with real and imaginary parts alternating. */
    double *circular_lags, *periodogram, *roots;
    int64_t circular_count;
    /* Told of the multiply-adds that each lane does. True makes the kernel leave its work undone.
     */
    bool (*give_up)(void *context, double operations);
    void *context;
} wold_sample;

/* For each model, with unit innovation variance. Every array has `stride` entries. */
typedef struct {
    double *squares;   /* S, the weighted sum of squares */
    double *log_det;   /* D, the log determinant of the covariance matrix */
    double *objective; /* (n log S + D) / 2, minus the profile log-likelihood up to a constant */
    double *error;     /* an estimate of the rounding error in `objective` */
    double *mean;
    double *mean_precision;
} wold_scores;

/* What the innovations recursion can leave behind for the first model. Arrays may be NULL. */
typedef struct {
    double mean;       /* given */
    double *residuals; /* n one-step prediction errors */
    double *variances; /* n: theirs, for unit innovation variance */
    double *carry;     /* q: minus the expected effect of past innovations on the next values */
    double *carry_cov; /* q by q */
} wold_trace;

/* Bytes of vector-aligned scratch that the likelihood kernels need. */
#define WOLD_FILTER_BLOCK(q) (80 + 8 * (q))
#define WOLD_ARMA_SCRATCH_VECTORS(p, q)                                                            \
    (((p) + 5 * (q) + 24) * ((q) + 2) + 12 * (p) + 2 * WOLD_FILTER_BLOCK(q))
static inline size_t wold_arma_scratch_size(size_t p, size_t q) {
    return WOLD_ARMA_SCRATCH_VECTORS(p, q) * WOLD_MAX_LANES * sizeof(double);
}

/* Roots of unity, a vector at a time, as the product of one number and one vector. That takes an
 * eighth of the memory, and of the planning, that a full table would. */
typedef struct {
    double *coarse; /* real and imaginary parts alternating */
    double *fine;   /* a vector of real parts, then one of imaginary parts */
} wold_roots;

/* One side of a Fourier transform's rectangle. */
typedef struct {
    int64_t length;
    int stages, radices[64];
    double *roots;     /* exp(-2 pi i k / length), real and imaginary parts alternating */
    int64_t *position; /* where output k lies after the stages */
} wold_fft_side;

/* A complex transform of length first.length * second.length. Arrays of complex numbers are split:
 * [0] real parts, [1] imaginary parts. */
typedef struct {
    int64_t length;
    wold_fft_side first, second;
    wold_roots twiddles; /* coarse: for each vector of columns and each row; fine: for each row */
    double *middle[2];
    void *column;
} wold_fft_plan;

/* The n values (x[t] scale + shift) taper[t], then zeros. `taper` may be NULL. */
typedef struct {
    const double *x;
    int64_t n;
    double scale, shift;
    const double *taper;
} wold_signal;

static inline double wold_signal_at(const wold_signal *signal, int64_t t) {
    if (t >= signal->n) return 0;
    return (signal->x[t] * signal->scale + signal->shift) * (signal->taper ? signal->taper[t] : 1);
}

/* Where to put a transform, times `scale`, up to half its length. Any array may be NULL. */
typedef struct {
    double scale;
    double *power, *re, *im; /* power is the squared modulus */
} wold_ordinates;

typedef struct {
    double sum, largest; /* in magnitude; it means nothing unless the sum is finite */
} wold_survey;

/* X(name, result, parameters); each is documented where it is defined. */
#define WOLD_KERNELS(X)                                                                            \
    X(survey, wold_survey, (const double *x, int64_t n))                                           \
    X(scale_and_shift, double,                                                                     \
      (const double *x, int64_t n, double scale, double shift, double *y))                         \
    X(difference, double, (double *x, int64_t n))                                                  \
    X(log_sum, double, (const double *x, int64_t n, double *least))                                \
    X(lag_products, void,                                                                          \
      (const double *x, const double *y, int64_t n, int64_t first, int64_t last, double *lags))    \
    X(levinson, int64_t,                                                                           \
      (const wold_sample *reports, const double *acovf, int64_t order, double *ar, double *pacf,   \
       double *variances, double *scratch))                                                        \
    X(burg_step, double,                                                                           \
      (double *forward, double *backward, int64_t n, double partial, double *squares))             \
    X(fft, void, (const wold_fft_plan *plan, double *const data[2]))                               \
    X(multiply_complex, void, (double *const data[2], double *const by[2], int64_t n))             \
    X(split_pairs, void, (const wold_signal *signal, int64_t pairs, double *const data[2]))        \
    X(unfold_real, void,                                                                           \
      (double *const data[2], int64_t pairs, const wold_roots *roots, const wold_ordinates *out))  \
    X(whiten, void,                                                                                \
      (const double *power, int64_t pairs, const wold_roots *roots, const wold_arma *model,        \
       double *out))                                                                               \
    X(decimate, void,                                                                              \
      (const double *x, int64_t step, int64_t count, const double *weights, int64_t taps,          \
       double *const out[2]))                                                                      \
    X(add_neighbours, void, (const double *x, int64_t count, double *sums, double range[2]))       \
    X(models_from_angles, void, (const double *angles, const wold_models *models, void *scratch))  \
    X(score_by_summary, void,                                                                      \
      (const wold_sample *sample, const wold_models *models, int64_t memory,                       \
       const wold_scores *scores, void *scratch))                                                  \
    X(score_by_filter, void,                                                                       \
      (const wold_sample *sample, const wold_models *models, int64_t memory,                       \
       const wold_scores *scores, void *scratch))                                                  \
    X(score_by_innovations, void,                                                                  \
      (const wold_sample *sample, const wold_models *models, const wold_trace *trace,              \
       const wold_scores *scores, void *scratch))                                                  \
    X(score_wide, void,                                                                            \
      (const wold_sample *sample, const wold_columns *columns, const wold_wide_models *models,     \
       const wold_wide_state *start, const wold_wide_trace *trace, const wold_scores *scores,      \
       void *scratch))                                                                             \
    X(score_by_whittle, void,                                                                      \
      (const wold_sample *sample, const wold_models *models, int64_t memory,                       \
       const wold_scores *scores, void *scratch))

typedef struct {
    const char *level;
    int lanes;
#define WOLD_KERNEL_FIELD(name, result, parameters) result(*name) parameters;
    WOLD_KERNELS(WOLD_KERNEL_FIELD)
} wold_kernel_table;

/* The table for this processor, chosen once. */
const wold_kernel_table *wold_kernels(void);

#ifdef WOLD_LEVEL
#define WOLD_JOIN(name, level) wold_##name##_##level
#define WOLD_AT_LEVEL(name, level) WOLD_JOIN(name, level)
#define KERNEL(name) WOLD_AT_LEVEL(name, WOLD_LEVEL)
#define WOLD_KERNEL_PROTOTYPE(name, result, parameters) result KERNEL(name) parameters;
WOLD_KERNELS(WOLD_KERNEL_PROTOTYPE)
#endif

#endif
