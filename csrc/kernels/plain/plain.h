/* The likelihood of plain ARMA models: no season, regressor, gap or list of lags. */
#ifndef WOLD_KERNELS_PLAIN_H
#define WOLD_KERNELS_PLAIN_H

#include "kernels/common.h"

/* Keeps estimates stationary where the likelihood rises all the way to the unit circle. */
#define WOLD_LARGEST_AR_PACF (1 - 1e-9)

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
    wold_interrupt interrupt;
} wold_sample;

/* What the innovations recursion can leave behind for the first model. Arrays may be NULL. */
typedef struct {
    double mean;       /* given */
    double *residuals; /* n one-step prediction errors */
    double *variances; /* n: theirs, for unit innovation variance */
    double *carry;     /* q: minus the expected effect of past innovations on the next values */
    double *carry_cov; /* q by q */
} wold_innovations_outputs;

/* Bytes of vector-aligned scratch that the likelihood kernels need. */
#define WOLD_FILTER_BLOCK(q) (80 + 8 * (q))
#define WOLD_ARMA_SCRATCH_VECTORS(p, q)                                                            \
    (((p) + 5 * (q) + 24) * ((q) + 2) + 12 * (p) + 2 * WOLD_FILTER_BLOCK(q))
static inline size_t wold_arma_scratch_size(size_t p, size_t q) {
    return WOLD_ARMA_SCRATCH_VECTORS(p, q) * WOLD_MAX_LANES * sizeof(double);
}

#define WOLD_PLAIN_KERNELS(X)                                                                      \
    X(models_from_angles, void, (const double *angles, wold_models *models, void *scratch))        \
    X(score_by_summary, void,                                                                      \
      (const wold_sample *sample, const wold_models *models, int64_t memory, wold_scores *scores,  \
       void *scratch))                                                                             \
    X(score_by_filter, void,                                                                       \
      (const wold_sample *sample, const wold_models *models, int64_t memory, wold_scores *scores,  \
       void *scratch))                                                                             \
    X(score_by_innovations, void,                                                                  \
      (const wold_sample *sample, const wold_models *models, wold_innovations_outputs *outputs,    \
       wold_scores *scores, void *scratch))                                                        \
    X(score_by_whittle, void,                                                                      \
      (const wold_sample *sample, const wold_models *models, int64_t memory, wold_scores *scores,  \
       void *scratch))
WOLD_PLAIN_KERNELS(WOLD_KERNEL_PROTOTYPE)

#endif
