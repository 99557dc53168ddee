# The parts of csrc/ that the binding calls. They are documented in their headers.
from libc.stdint cimport int64_t, uint64_t

from wold cimport WOLD_MAX_SEASONS, wold_status


cdef extern from "base/workspace.h" nogil:
    ctypedef struct wold_workspace:
        int (*should_stop)(void *context) noexcept nogil
        void *context

    bint wold_report_work(wold_workspace *workspace, double operations)
    void wold_workspace_release(wold_workspace *workspace)


cdef extern from "arma/arima.h" nogil:
    const double WOLD_BOUNDARY_RADIUS

    ctypedef enum wold_path:
        pass

    ctypedef enum wold_criterion:
        pass

    ctypedef struct wold_arma:
        int p, q
        double *ar
        double *ma

    ctypedef struct wold_seasonal_factor:
        wold_arma arma
        int D, period

    ctypedef struct wold_arima:
        wold_arma regular
        int d, season_count
        wold_seasonal_factor seasons[WOLD_MAX_SEASONS]
        const unsigned char *ar_free
        const unsigned char *ma_free
        double mean, sigma
        int regressors
        double *beta

    ctypedef struct wold_data:
        const double *values
        int64_t length
        const double *exog

    ctypedef struct wold_span:
        int64_t nobs, origin

    ctypedef struct wold_state:
        int size, rank
        double *rows

    ctypedef struct wold_fit:
        wold_span span
        double loglik, total
        double *errors
        double *correlations
        int culprit
        wold_state state

    ctypedef struct wold_fit_method:
        bint include_mean, quick, whittle, warm, thorough

    ctypedef enum wold_mean_rule:
        pass

    ctypedef struct wold_restrictions:
        int most_d
        wold_mean_rule mean, drift

    int wold_values_lost(const wold_arima *model)
    void wold_lay_out_lags(wold_arima *model, double *row)
    int wold_state_size(const wold_arima *model)
    int wold_state_rank(int size, int q, int64_t gaps)
    bint wold_roots_beyond(const double *coefficients, int n, int sign, double radius)
    wold_status wold_arima_fit(
        wold_workspace *workspace, wold_data data, wold_fit_method options, wold_arima *model,
        wold_fit *fit)
    wold_status wold_arima_fit_dropping(
        wold_workspace *workspace, wold_data data, wold_fit_method options, wold_arima *model,
        wold_fit *fit)
    wold_status wold_arima_select_within(
        wold_workspace *workspace, wold_data data, wold_criterion criterion,
        wold_restrictions restrictions, wold_arima *model, int *has_mean, wold_fit *fit)
    wold_status wold_arima_loglik(
        wold_workspace *workspace, const wold_arima *model, wold_data data, wold_path *path,
        double *loglik)
    wold_status wold_arima_residuals(
        wold_workspace *workspace, const wold_arima *model, wold_data data, double *residuals,
        double *variances)
    wold_status wold_arima_state(
        wold_workspace *workspace, const wold_arima *model, wold_data data, int64_t *origin,
        wold_state *state)
    wold_status wold_arima_update(
        wold_workspace *workspace, const wold_arima *model, wold_data data,
        const wold_state *before, wold_state *after)
    wold_status wold_arima_forecast(
        wold_workspace *workspace, const wold_arima *model, const wold_state *state,
        const double *exog, int64_t steps, double *mean, double *error)
    wold_status wold_arima_acovf(
        wold_workspace *workspace, const wold_arima *model, int64_t n, double *acovf)
    wold_status wold_arima_psi(
        wold_workspace *workspace, const wold_arima *model, int64_t n, double *psi)
    wold_status wold_arima_simulate(
        wold_workspace *workspace, const wold_arima *model, double *draws, int64_t n, double *x)


cdef extern from "arma/information.h" nogil:
    wold_status wold_information(wold_workspace *workspace, const wold_arima *model, double *matrix)
    wold_status wold_lag_covariance(
        wold_workspace *workspace, const wold_arima *model, const unsigned char *estimated,
        double *covariance)


cdef extern from "spectral/spectral.h" nogil:
    const double WOLD_NO_ERROR_VARIANCE

    ctypedef struct wold_moments:
        int64_t observed
        double mean, scale

    ctypedef struct wold_ordinates:
        double *power
        double *re
        double *im

    ctypedef struct wold_log_summary:
        pass

    ctypedef struct wold_log_details:
        double *power
        double *residuals
        double *cepstrum
        int64_t lags

    void wold_trim(const double *values, int64_t length, int64_t *first, int64_t *end)
    int64_t wold_count_nan(const double *values, int64_t length)
    wold_status wold_centred_products(
        wold_workspace *workspace, const double *values, int64_t length, int64_t count,
        wold_moments *moments, double *products)
    wold_status wold_cross_products(
        wold_workspace *workspace, const double *values, int64_t q, int64_t n, int64_t count,
        double *means, double *scales, double *products)
    wold_status wold_solve_yule_walker(
        wold_workspace *workspace, const double *acovf, int64_t order, double *ar, double *pacf,
        double *variances)
    wold_status wold_tapered_transform(
        wold_workspace *workspace, const double *values, int64_t length, double taper,
        wold_ordinates out)
    wold_status wold_log_periodogram(
        wold_workspace *workspace, const double *values, int64_t length, int order, double mean,
        wold_log_summary *summary, wold_log_details details)


cdef extern from "spectral/lagged.h" nogil:
    void wold_remove_ends(
        const double *values, int64_t q, int64_t n, const double *centre, const double *unit,
        const int64_t *lags, int64_t count, double *gram, double *means, double *scratch)
    uint64_t wold_checksum(const double *values, int64_t n)


cdef extern from "multiple/varma.h" nogil:
    ctypedef struct wold_varma_sample:
        int q
        int64_t n
        const double *x
        int ar_count, ma_count
        const int64_t *lags

    wold_status wold_varma_maximise(
        wold_workspace *workspace, const wold_varma_sample *sample, int most_steps, double *point,
        double *inverse, double *mean, double *loglik)


cdef extern from "fixed_ma/fixed_ma.h" nogil:
    ctypedef struct wold_fixed_ma:
        int p, q
        const double *ma

    ctypedef struct wold_summary:
        double *root
        double *shocks
        double *shock_cov
        double *last_values
        double *log_det
        double n

    ctypedef struct wold_fixed_ma_terms:
        pass

    wold_status wold_fixed_ma_summarise(
        wold_workspace *workspace, wold_fixed_ma model, const double *x, int64_t n,
        wold_summary summary)
    wold_status wold_fixed_ma_evaluate(
        wold_workspace *workspace, wold_fixed_ma model, wold_summary summary, bint maximise,
        double *pacf, wold_fixed_ma_terms *terms)
    wold_status wold_fixed_ma_ratio(
        wold_workspace *workspace, wold_fixed_ma model, bint include_mean, const double *w,
        int64_t n, double *ratio)
    wold_status wold_fixed_ma_calibrate(
        wold_workspace *workspace, wold_fixed_ma model, bint include_mean, const double *w,
        int64_t n, double ratio, const double *draws, int64_t count, int64_t *below)


cdef extern from "spectral/jump.h" nogil:
    wold_status wold_check_jump(
        wold_workspace *workspace, const double *values, int64_t length, int d, wold_arma model,
        double mean, double sigma, unsigned char *is_large)

cdef extern from "arma/sample_paths.h" nogil:
    wold_status wold_arima_forecast_errors(
        wold_workspace *workspace, const wold_arima *model, const wold_state *state,
        const double *draws, int64_t paths, int64_t steps, double *errors)


cdef extern from "inference/unit_root.h" nogil:
    ctypedef struct wold_unit_root:
        double statistic
        int64_t lags, nobs

    wold_status wold_dickey_fuller_test(
        wold_workspace *workspace, const double *values, int64_t length, bint linear, int64_t lags,
        wold_unit_root *result)
    wold_status wold_kpss_test(
        wold_workspace *workspace, const double *values, int64_t length, bint linear, int64_t lags,
        wold_unit_root *result)


cdef extern from "inference/diagnostics.h" nogil:
    ctypedef struct wold_series:
        pass

    ctypedef struct wold_portmanteau_options:
        bint weighted
        int64_t lags, model_df, period

    ctypedef struct wold_portmanteau:
        double statistic
        int64_t nobs, lags, df

    ctypedef struct wold_diagnostics:
        wold_portmanteau ljung_box
        double skewness, kurtosis, arch
        int64_t arch_lags

    wold_status wold_portmanteau_test(
        wold_workspace *workspace, const double *values, int64_t length,
        wold_portmanteau_options options, wold_series *series, wold_portmanteau *result)
    wold_status wold_diagnose(
        wold_workspace *workspace, const wold_arima *model, wold_data data,
        wold_portmanteau_options options, wold_diagnostics *result)


cdef extern from "base/fingerprint.h" nogil:
    uint64_t wold_fingerprint(const double *values, int64_t length, int64_t observed)
