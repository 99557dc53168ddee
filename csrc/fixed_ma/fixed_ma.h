/* An ARMA(p, q) model whose MA part is known, through Boshnakov's sufficient statistic.
 *
 * Read backwards in time, the series is the same ARMA process. It opens with p values y, and the
 * rest of it becomes the moving average w[t] = x[t] - ar[0] x[t + 1] - ... for t < n - p. So the
 * likelihood is that of w, times that of y given w.
 *
 * w is a combination of p + 2 columns, none of which depends on ar: the series shifted by 0 to p,
 * and a constant for the mean. y depends on w only through the q shocks that the two share. */
#ifndef WOLD_FIXED_MA_H
#define WOLD_FIXED_MA_H

#include "base/workspace.h"

typedef struct {
    int p, q;
    const double *ma;
} wold_fixed_ma;

/* Matrices are stored by rows. */
typedef struct {
    double *root;      /* p + 2 by p + 2: R'R holds the columns' products, weighted by 1 / cov(w) */
    double *shocks;    /* q by p + 2: the common shocks' expectation given each column */
    double *shock_cov; /* q by q: their covariance given w */
    double *last_values; /* p: y, latest first */
    double *log_det;     /* 1: of cov(w) */
    double n;
} wold_summary;

/* What the likelihood needs, for sigma2 = 1. */
typedef struct {
    double squares, log_det, mean;
} wold_fixed_ma_terms;

/* The n values of x are finite and of moderate size, and n > p. */
wold_status wold_fixed_ma_summarise(wold_workspace *workspace, wold_fixed_ma model, const double *x,
                                    int64_t n, wold_summary summary);

/* Evaluates the AR part with the p partial autocorrelations `pacf`. terms->mean comes as the known
 * mean, or as NaN to have it estimated. With `maximise`, `pacf` is first set to the likelihood's
 * peak, and the status may be NOT_CONVERGED. */
wold_status wold_fixed_ma_evaluate(wold_workspace *workspace, wold_fixed_ma model,
                                   wold_summary summary, bool maximise, double *pacf,
                                   wold_fixed_ma_terms *terms);

/* The over-differencing test, of AR(p) against AR(p) with the MA part. Sets `ratio` to twice the
 * log-likelihood that the n values of w gain from that part. The status may be NOT_CONVERGED. */
wold_status wold_fixed_ma_ratio(wold_workspace *workspace, wold_fixed_ma model, bool include_mean,
                                const double *w, int64_t n, double *ratio);

/* Makes a replicate of w under the null from each of `count` rows of n standard normal `draws`, and
 * adds to `below` how many of them have a ratio below `ratio`. */
wold_status wold_fixed_ma_calibrate(wold_workspace *workspace, wold_fixed_ma model,
                                    bool include_mean, const double *w, int64_t n, double ratio,
                                    const double *draws, int64_t count, int64_t *below);

#endif
