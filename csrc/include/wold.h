/* wold: exact, fast estimation for stationary time series. The C interface, also usable from C++.
 *
 * Ownership: the caller owns every array and struct, and wold keeps no pointer to them after a
 * call. It writes only to outputs, which must not overlap each other or an input.
 *
 * Threads: any number may call at once, each with its own workspace. wold starts none.
 *
 * Errors: every call returns a status; none prints or exits. After a positive status with no result
 * the outputs are NaN, and after a negative one they mean nothing.
 *
 * Structs: each begins with its own size; start from wold_default_model() and its like. Later
 * versions only add fields at the end, with 0 as their default, so a caller need not be recompiled.
 * An older library refuses a field that it does not know, unless that is 0.
 *
 * Missing values: NaN at either end of a series is padding. Inside it is a gap, which is taken into
 * account or else gives WOLD_MISSING. */
#ifndef WOLD_H
#define WOLD_H

#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

#define WOLD_VERSION_MAJOR 0
#define WOLD_VERSION_MINOR 1
#define WOLD_VERSION_PATCH 0

/* The version of the library that was linked, as "major.minor.patch". */
const char *wold_version(void);

/* The instruction set in use: "baseline", "avx2" or "avx512". It is the best that the processor
 * has, unless the environment variable WOLD_SIMD names a lower one at the first call into wold. */
const char *wold_simd_level(void);

/* What became of the series (0 and above), or of the call (below 0).
 * Values never change; more may be added. */
typedef int32_t wold_status;
enum {
    WOLD_INVALID_MODEL = -5,    /* a coefficient is not finite, or an AR part is not stationary */
    WOLD_OVER_LIMIT = -4,       /* a size is past one of the limits below */
    WOLD_INVALID_ARGUMENT = -3, /* a null pointer, a negative size or an unknown option */
    WOLD_INTERRUPTED = -2,      /* see wold_workspace_set_interrupt */
    WOLD_NO_MEMORY = -1,
    WOLD_OK = 0,
    WOLD_BOUNDARY = 1,      /* converged with a root within 1e-4 of the unit circle */
    WOLD_NOT_CONVERGED = 2, /* the best point found */
    WOLD_CONSTANT = 3,      /* nothing varies beyond rounding */
    WOLD_TOO_SHORT = 4,     /* this and those below: no result */
    WOLD_NON_FINITE = 5,
    WOLD_MISSING = 6,
    WOLD_COLLINEAR = 7,
    WOLD_BAD_TIME = 8 /* only from Python, whose series have time stamps */
};

/* Whether the outputs can be used: today, after WOLD_OK to WOLD_CONSTANT. */
int wold_has_result(wold_status status);

/* The cause of a status, in a few words. The string is static. */
const char *wold_status_text(wold_status status);

/* Later versions may raise these. */
enum {
    WOLD_MAX_ORDER = 600,         /* p, and the q of a known model */
    WOLD_MAX_FITTED_Q = 100,      /* the q of a fit */
    WOLD_MAX_SEASONAL_ORDER = 50, /* P and Q */
    WOLD_MAX_DIFFERENCES = 20,
    WOLD_MAX_SEASONAL_DIFFERENCES = 5,
    WOLD_MAX_SEASONAL_LAG =
        200000, /* period times the largest of P + D, Q and 1, summed over seasons */
    WOLD_MAX_SEASONS = 6,
    WOLD_MAX_SEASONAL_TERMS =
        4096, /* the product over the seasons of 1 + the larger of P + D and Q */
    WOLD_MAX_REGRESSORS = 1000,
    WOLD_MAX_LAGS = 100000000,   /* of autocovariances */
    WOLD_MAX_RECURSION = 100000, /* the order of Levinson-Durbin, which costs its square */
    WOLD_MAX_STEPS = 10000000    /* of a forecast */
};

/* Scratch memory and Fourier plans, kept from call to call. Every function also takes NULL for it,
 * and then allocates and frees its own. Results do not depend on a workspace's past. */
typedef struct wold_workspace wold_workspace;

/* NULL if memory ran out. */
wold_workspace *wold_workspace_new(void);
void wold_workspace_free(wold_workspace *workspace);

/* Long calls then ask should_stop(context) every few hundredths of a second, on the calling thread,
 * and end with WOLD_INTERRUPTED if it is nonzero. NULL turns that off. */
void wold_workspace_set_interrupt(wold_workspace *workspace, int (*should_stop)(void *context),
                                  void *context);

/* power[k] = |sum of (x[t] - mean) exp(-2 pi i k t / n)|^2 / n, for k = 0 .. n / 2.
 * Any NaN gives WOLD_MISSING, since padding would change the frequencies. */
wold_status wold_periodogram(wold_workspace *workspace, const double *x, int64_t n, double *power);

/* acovf[k] = sum of (x[t] - mean) (x[t + k] - mean) over the number of values observed,
 * for k = 0 .. nlags. A series that does not reach that lag is WOLD_TOO_SHORT. */
wold_status wold_acovf(wold_workspace *workspace, const double *x, int64_t n, int64_t nlags,
                       double *acovf);

/* Levinson-Durbin on acovf[0 .. order]. `ar` gets the `order` coefficients of the best linear
 * predictor. pacf[k] and variances[k], for k = 0 .. order, are the partial autocorrelation at lag k
 * and the error variance of the best predictor from k values. Any output may be NULL.
 * WOLD_BOUNDARY says that the process is perfectly predictable, and WOLD_COLLINEAR that the
 * sequence is not positive semi-definite. All zeros are WOLD_CONSTANT, with NaN in `pacf`. */
wold_status wold_levinson(wold_workspace *workspace, const double *acovf, int64_t order, double *ar,
                          double *pacf, double *variances);

/* A season beyond a model's first, with the same fields. This struct never grows. */
typedef struct {
    int64_t P, D, Q, period;
    double *sar, *sma;
} wold_season;

/* With s the period and w = (1 - B)^d (1 - B^s)^D (x - exog beta),
 *     (1 - ar[0] B - ...) (1 - sar[0] B^s - ...) (w - mean)
 *         = (1 + ma[0] B + ...) (1 + sma[0] B^s + ...) e,   var(e) = sigma2.
 * Each of `more_seasons` multiplies in its own differences and polynomials. Periods must differ.
 * Wherever `exog` is asked for it has `regressors` values for each time step, one step after the
 * other. It and the arrays here may be NULL if they are empty. Only wold_fit_arima and
 * wold_auto_arima write to the arrays, so elsewhere it is safe to cast const away. */
typedef struct {
    int64_t size;
    int64_t p, d, q;
    int64_t P, D, Q, period; /* the period is 2 or more, unless P = D = Q = 0 */
    int64_t regressors;
    double *ar, *ma, *sar, *sma, *beta; /* of p, q, P, Q and `regressors` values */
    double mean;
    double sigma2;
    int64_t more_season_count;
    wold_season *more_seasons;
} wold_model;

/* Each of the n values less its exact prediction from those before it, and the variance of that
 * error. Both are NaN at padding, gaps and the values that start the differences. `variances` may
 * be NULL. */
wold_status wold_innovations(wold_workspace *workspace, const wold_model *model, const double *x,
                             const double *exog, int64_t n, double *innovations, double *variances);

/* The exact Gaussian log-likelihood of w. */
wold_status wold_loglik(wold_workspace *workspace, const wold_model *model, const double *x,
                        const double *exog, int64_t n, double *loglik);

/* The exact conditional means of the `steps` values after the last one that is not NaN, and the
 * standard deviations of their errors. `errors` may be NULL. */
wold_status wold_forecast(wold_workspace *workspace, const wold_model *model, const double *x,
                          const double *exog, int64_t n, const double *future_exog, int64_t steps,
                          double *means, double *errors);

enum { WOLD_MEAN_UNLESS_DIFFERENCED = 0, WOLD_MEAN_FITTED = 1, WOLD_MEAN_ZERO = 2 };
/* From several starts, from one, or also from the fit of every model with lower orders or no mean.
 * The last ends no lower than any of those. */
enum { WOLD_SEARCH_FULL = 0, WOLD_SEARCH_QUICK = 1, WOLD_SEARCH_THOROUGH = 2 };

typedef struct {
    int64_t size;
    int64_t mean;   /* WOLD_MEAN_... */
    int64_t search; /* WOLD_SEARCH_... */
} wold_fit_options;

typedef struct {
    int64_t size;  /* becomes that of the part which the library filled in */
    int64_t nobs;  /* how many values of w the likelihood is of */
    double loglik; /* infinite after WOLD_CONSTANT */
} wold_fit_result;

/* Each struct with its size and its defaults: sigma2 is 1, and the rest 0. */
static inline wold_model wold_default_model(void) {
    wold_model model = {sizeof model, 0,    0,    0,    0,    0, 0, 0, 0,
                        NULL,         NULL, NULL, NULL, NULL, 0, 1, 0, NULL};
    return model;
}

static inline wold_fit_options wold_default_fit_options(void) {
    wold_fit_options options = {sizeof options, 0, 0};
    return options;
}

static inline wold_fit_result wold_default_fit_result(void) {
    wold_fit_result result = {sizeof result, 0, 0};
    return result;
}

/* Exact maximum likelihood. `model` comes with its orders and with room for its coefficients, which
 * are filled in, as are its mean and sigma2; what they held is not read.
 * `options` and `result` may be NULL. */
wold_status wold_fit_arima(wold_workspace *workspace, wold_model *model, const double *x,
                           const double *exog, int64_t n, const wold_fit_options *options,
                           wold_fit_result *result);

enum { WOLD_CRITERION_AICC = 0, WOLD_CRITERION_AIC = 1, WOLD_CRITERION_BIC = 2 };
enum { WOLD_CHOOSE = -1 }; /* as a d or a D */

typedef struct {
    int64_t size;
    int64_t criterion; /* WOLD_CRITERION_... */
} wold_auto_options;

static inline wold_auto_options wold_default_auto_options(void) {
    wold_auto_options options = {sizeof options, 0};
    return options;
}

/* Chooses the model too, as Python's auto_arima does. `model` comes with the largest orders to try
 * (there 5, 5, 2 and 2) and room for them, and with each d and D given or WOLD_CHOOSE. After a
 * result it holds the chosen orders, so set them again for the next series. A mean or a regressor
 * that is left out is exactly 0. `options` and `result` may be NULL. */
wold_status wold_auto_arima(wold_workspace *workspace, wold_model *model, const double *x,
                            const double *exog, int64_t n, const wold_auto_options *options,
                            wold_fit_result *result);

/* The standard errors of a model that was fitted to this series: of ar, ma, sar and sma, of each
 * further season's sar and sma, of the mean and of beta, one after the other. A mean or a beta of
 * exactly 0 counts as left out, and gets 0. A polynomial with a root on the unit circle gets NaN,
 * as do all lags after WOLD_CONSTANT. Lags that cannot be told apart get infinity. */
wold_status wold_standard_errors(wold_workspace *workspace, const wold_model *model,
                                 const double *x, const double *exog, int64_t n,
                                 double *standard_errors);

/* Many series, and room for what becomes of them. Outputs other than `statuses` may be NULL. Each
 * has a row for each series, of NaN or of integer zeros if the series has no result. */
typedef struct {
    int64_t size;
    int64_t count;
    const int64_t *offsets; /* count + 1 of them: series i is x[offsets[i] .. offsets[i + 1] - 1] */
    const double *x;
    const double *exog;        /* a row of regressors for each value of x */
    int64_t steps;             /* to forecast, or 0 */
    const double *future_exog; /* `steps` rows for each series */

    wold_status *statuses;
    int64_t *orders; /* p, d, q, P, D and Q, and then P, D and Q of each further season */
    int64_t *nobs;
    double *loglik, *sigma2;
    /* In the order of wold_standard_errors, with room for the orders that were given. Lags past the
     * chosen orders are 0. */
    double *estimates, *standard_errors;
    double *means, *errors; /* `steps` forecasts, as from wold_forecast */
} wold_batch;

static inline wold_batch wold_default_batch(void) {
    wold_batch batch = {sizeof batch, 0,    NULL, NULL, NULL, 0,    NULL, NULL,
                        NULL,         NULL, NULL, NULL, NULL, NULL, NULL, NULL};
    return batch;
}

/* wold_fit_arima or wold_auto_arima on each series, whose status goes in `statuses`: a bad series
 * never stops the batch. They return WOLD_OK or a negative status. Only the orders of `model` are
 * read. To use several threads, give each a part of `offsets` and of the outputs. */
wold_status wold_fit_batch(wold_workspace *workspace, const wold_model *model,
                           const wold_fit_options *options, const wold_batch *batch);
wold_status wold_auto_batch(wold_workspace *workspace, const wold_model *model,
                            const wold_auto_options *options, const wold_batch *batch);

#ifdef __cplusplus
}
#endif

#endif
