# distutils: libraries = wold m
#
# wold.h for Cython: `from wold cimport wold_fit_arima`. The header documents every name.
# Compile with wold.get_include() and wold.get_library_dir().
from libc.stdint cimport int32_t, int64_t


cdef extern from "wold.h" nogil:
    enum:
        WOLD_VERSION_MAJOR
        WOLD_VERSION_MINOR
        WOLD_VERSION_PATCH

    const char *wold_version()
    const char *wold_simd_level()

    ctypedef int32_t wold_status

    enum:
        WOLD_INVALID_MODEL
        WOLD_OVER_LIMIT
        WOLD_INVALID_ARGUMENT
        WOLD_INTERRUPTED
        WOLD_NO_MEMORY
        WOLD_OK
        WOLD_BOUNDARY
        WOLD_NOT_CONVERGED
        WOLD_CONSTANT
        WOLD_TOO_SHORT
        WOLD_NON_FINITE
        WOLD_MISSING
        WOLD_COLLINEAR
        WOLD_BAD_TIME

    bint wold_has_result(wold_status status)
    const char *wold_status_text(wold_status status)

    enum:
        WOLD_MAX_ORDER
        WOLD_MAX_FITTED_Q
        WOLD_MAX_SEASONAL_ORDER
        WOLD_MAX_DIFFERENCES
        WOLD_MAX_SEASONAL_DIFFERENCES
        WOLD_MAX_SEASONAL_LAG
        WOLD_MAX_SEASONS
        WOLD_MAX_SEASONAL_TERMS
        WOLD_MAX_REGRESSORS
        WOLD_MAX_LAGS
        WOLD_MAX_RECURSION
        WOLD_MAX_STEPS

    ctypedef struct wold_workspace

    wold_workspace *wold_workspace_new()
    void wold_workspace_free(wold_workspace *workspace)
    void wold_workspace_set_interrupt(
        wold_workspace *workspace, int (*should_stop)(void *context) noexcept nogil, void *context)

    wold_status wold_periodogram(
        wold_workspace *workspace, const double *x, int64_t n, double *power)
    wold_status wold_acovf(
        wold_workspace *workspace, const double *x, int64_t n, int64_t nlags, double *acovf)
    wold_status wold_levinson(
        wold_workspace *workspace, const double *acovf, int64_t order, double *ar, double *pacf,
        double *variances)

    ctypedef struct wold_season:
        int64_t P, D, Q, period
        double *sar
        double *sma

    ctypedef struct wold_model:
        int64_t size
        int64_t p, d, q
        int64_t P, D, Q, period
        int64_t regressors
        double *ar
        double *ma
        double *sar
        double *sma
        double *beta
        double mean
        double sigma2
        int64_t more_season_count
        wold_season *more_seasons

    wold_status wold_innovations(
        wold_workspace *workspace, const wold_model *model, const double *x, const double *exog,
        int64_t n, double *innovations, double *variances)
    wold_status wold_loglik(
        wold_workspace *workspace, const wold_model *model, const double *x, const double *exog,
        int64_t n, double *loglik)
    wold_status wold_forecast(
        wold_workspace *workspace, const wold_model *model, const double *x, const double *exog,
        int64_t n, const double *future_exog, int64_t steps, double *means, double *errors)

    enum:
        WOLD_MEAN_UNLESS_DIFFERENCED
        WOLD_MEAN_FITTED
        WOLD_MEAN_ZERO
        WOLD_SEARCH_FULL
        WOLD_SEARCH_QUICK
        WOLD_SEARCH_THOROUGH

    ctypedef struct wold_fit_options:
        int64_t size
        int64_t mean
        int64_t search

    ctypedef struct wold_fit_result:
        int64_t size
        int64_t nobs
        double loglik

    wold_model wold_default_model()
    wold_fit_options wold_default_fit_options()
    wold_fit_result wold_default_fit_result()

    wold_status wold_fit_arima(
        wold_workspace *workspace, wold_model *model, const double *x, const double *exog,
        int64_t n, const wold_fit_options *options, wold_fit_result *result)

    enum:
        WOLD_CRITERION_AICC
        WOLD_CRITERION_AIC
        WOLD_CRITERION_BIC
        WOLD_CHOOSE

    ctypedef struct wold_auto_options:
        int64_t size
        int64_t criterion

    wold_auto_options wold_default_auto_options()

    wold_status wold_auto_arima(
        wold_workspace *workspace, wold_model *model, const double *x, const double *exog,
        int64_t n, const wold_auto_options *options, wold_fit_result *result)
    wold_status wold_standard_errors(
        wold_workspace *workspace, const wold_model *model, const double *x, const double *exog,
        int64_t n, double *standard_errors)

    ctypedef struct wold_batch:
        int64_t size
        int64_t count
        const int64_t *offsets
        const double *x
        const double *exog
        int64_t steps
        const double *future_exog
        wold_status *statuses
        int64_t *orders
        int64_t *nobs
        double *loglik
        double *sigma2
        double *estimates
        double *standard_errors
        double *means
        double *errors

    wold_batch wold_default_batch()

    wold_status wold_fit_batch(
        wold_workspace *workspace, const wold_model *model, const wold_fit_options *options,
        const wold_batch *batch)
    wold_status wold_auto_batch(
        wold_workspace *workspace, const wold_model *model, const wold_auto_options *options,
        const wold_batch *batch)
