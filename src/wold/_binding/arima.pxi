# Tasks for csrc/arma/arima.h.

def state_size(orders):
    """`orders` is an `Orders`, with at most WOLD_MAX_SEASONS seasons."""
    cdef c.wold_arima model
    cdef c.wold_seasonal_factor *season
    model.regular.p, model.d, model.regular.q, seasons = orders
    model.season_count = len(seasons)
    for s in range(model.season_count):
        season = &model.seasons[s]
        season.arma.p, season.D, season.arma.q, season.period = seasons[s]
    return c.wold_state_size(&model)


def state_rank(int size, int q, int64_t gaps):
    return c.wold_state_rank(size, q, gaps)


def roots_beyond(const double[:, ::1] coefficients, int sign, double radius, unsigned char[:] out):
    cdef Py_ssize_t i
    with nogil:
        for i in range(coefficients.shape[0]):
            out[i] = c.wold_roots_beyond(&coefficients[i, 0], coefficients.shape[1], sign, radius)


cdef class Regressors:
    """The regressors of a batch. Those of series i begin at row starts[i] of the matrix."""

    cdef const double[:, ::1] matrix
    cdef const int64_t[::1] starts

    def __init__(self, matrix, starts):
        self.matrix, self.starts = matrix, starts


cdef inline const double *regressors_of(Regressors exog, Py_ssize_t i) noexcept nogil:
    if exog is None:
        return NULL
    return &exog.matrix[exog.starts[i], 0]


cdef inline c.wold_data data_of(Series series, Regressors exog, Py_ssize_t i) noexcept nogil:
    return c.wold_data(series.start(i), series.length(i), regressors_of(exog, i))


cdef inline c.wold_state state_of(const double[:, :, ::1] states, Py_ssize_t i) noexcept nogil:
    return c.wold_state(states.shape[2], states.shape[1] - 3, <double *>&states[i, 0, 0])


cdef class Models:
    """ARIMA models, one for each series or one for all, from a `ModelArrays` record."""

    cdef const double[:, ::1] ar, ma, beta
    cdef const double[:, :, ::1] sar, sma
    cdef const double[::1] mean, sigma
    cdef const int32_t[:, ::1] orders
    cdef int season_count
    # Each season's period, and its place in the arrays. A period of 1 is no season and is left out.
    cdef int periods[wold.WOLD_MAX_SEASONS]
    cdef int places[wold.WOLD_MAX_SEASONS]

    def __init__(self, arrays, periods):
        self.ar, self.ma, self.sar, self.sma = arrays.ar, arrays.ma, arrays.sar, arrays.sma
        self.mean, self.beta, self.sigma = arrays.mean, arrays.beta, arrays.sigma
        self.orders = arrays.orders
        for place, period in enumerate(periods):
            if period > 1:
                self.periods[self.season_count] = period
                self.places[self.season_count] = place
                self.season_count += 1

    cdef c.wold_arima at(self, Py_ssize_t i) noexcept nogil:
        if self.mean.shape[0] == 1:
            i = 0
        cdef const int32_t *orders = &self.orders[i, 0]
        cdef c.wold_arima model
        cdef int s, place
        model.regular = c.wold_arma(
            orders[0], orders[2], <double *>&self.ar[i, 0], <double *>&self.ma[i, 0])
        model.d, model.season_count = orders[1], self.season_count
        for s in range(self.season_count):
            place = self.places[s]
            orders = &self.orders[i, 3 + 3 * place]
            model.seasons[s].arma = c.wold_arma(
                orders[0], orders[2], <double *>&self.sar[i, place, 0],
                <double *>&self.sma[i, place, 0])
            model.seasons[s].D, model.seasons[s].period = orders[1], self.periods[s]
        model.ar_free, model.ma_free = NULL, NULL
        model.mean, model.sigma = self.mean[i], self.sigma[i]
        model.regressors, model.beta = self.beta.shape[1], <double *>&self.beta[i, 0]
        return model

    cdef void write_orders(self, const c.wold_arima *model, int32_t *row) noexcept nogil:
        cdef int s
        cdef int32_t *orders
        cdef c.wold_seasonal_factor season
        row[0], row[1], row[2] = model.regular.p, model.d, model.regular.q
        for s in range(self.season_count):
            season, orders = model.seasons[s], row + 3 + 3 * self.places[s]
            orders[0], orders[1], orders[2] = season.arma.p, season.D, season.arma.q


cdef class Fit(Task):
    """Fits each series, and writes the results into a `FitArrays` record.

    With a `criterion`, the record's orders are the highest to try, and the chosen ones replace
    them. After COLLINEAR, `collinear_column` holds the first regressor that adds nothing.
    A series that `warm` marks has one start: the coefficients that the record comes with.
    """

    cdef Series series
    cdef Regressors exog
    cdef Models models
    cdef bint quick, thorough, whittle, drop_idle
    cdef int criterion
    cdef c.wold_restrictions restrictions
    cdef const unsigned char[::1] ar_free, ma_free, warm
    cdef double[::1] mean, sigma, loglik, total
    cdef double[:, ::1] errors
    cdef double[:, :, ::1] correlations, state
    cdef int64_t[::1] nobs, origin
    cdef uint64_t[::1] fingerprint
    cdef int32_t[::1] has_mean, collinear_column
    cdef int32_t[:, ::1] orders

    def __init__(self, series, exog, arrays, periods, collinear_column, *,
                 quick=False, thorough=False, whittle=False, ar_free=None, ma_free=None,
                 warm=None, drop_idle=False, criterion=-1, restrictions=(2, 0, 0)):
        self.series, self.exog, self.models = series, exog, Models(arrays, periods)
        self.quick, self.thorough, self.whittle = quick, thorough, whittle
        self.warm, self.drop_idle, self.criterion = warm, drop_idle, criterion
        self.restrictions.most_d, self.restrictions.mean, self.restrictions.drift = restrictions
        self.ar_free, self.ma_free, self.collinear_column = ar_free, ma_free, collinear_column
        self.status, self.orders, self.has_mean = arrays.status, arrays.orders, arrays.has_mean
        self.mean, self.sigma, self.loglik = arrays.mean, arrays.sigma, arrays.loglik
        self.total, self.fingerprint = arrays.sample_sum, arrays.fingerprint
        self.errors = arrays.regression_stderr
        self.correlations = arrays.regression_correlations
        self.state, self.nobs, self.origin = arrays.state, arrays.nobs, arrays.origin

    cdef wold.wold_status run(self, c.wold_workspace *workspace, Py_ssize_t i) noexcept nogil:
        cdef c.wold_arima model = self.models.at(i)
        cdef c.wold_data data = data_of(self.series, self.exog, i)
        cdef wold.wold_status status
        cdef c.wold_fit fit
        cdef int has_mean = self.has_mean[i]
        cdef c.wold_fit_method method = c.wold_fit_method(
            has_mean, self.quick, self.whittle, self.warm is not None and self.warm[i],
            self.thorough)
        fit.errors, fit.correlations = &self.errors[i, 0], &self.correlations[i, 0, 0]
        fit.state, fit.loglik, fit.total = state_of(self.state, i), NAN, NAN
        if self.ar_free is not None:
            model.ar_free = &self.ar_free[0]
        if self.ma_free is not None:
            model.ma_free = &self.ma_free[0]
        if self.drop_idle:
            status = c.wold_arima_fit_dropping(workspace, data, method, &model, &fit)
        elif self.criterion < 0:
            status = c.wold_arima_fit(workspace, data, method, &model, &fit)
        else:
            status = c.wold_arima_select_within(
                workspace, data, <c.wold_criterion>self.criterion, self.restrictions, &model,
                &has_mean, &fit)
        self.models.write_orders(&model, &self.orders[i, 0])
        self.mean[i], self.sigma[i], self.has_mean[i] = model.mean, model.sigma, has_mean
        self.loglik[i], self.total[i] = fit.loglik, fit.total
        self.collinear_column[i] = fit.culprit
        self.nobs[i], self.origin[i] = fit.span.nobs, fit.span.origin
        if wold.WOLD_OK <= status < wold.WOLD_TOO_SHORT:
            self.fingerprint[i] = c.wold_fingerprint(
                data.values, data.length, fit.span.nobs + c.wold_values_lost(&model))
        return status


cdef class Apply(Task):
    """Known models, applied to series."""

    cdef Series series
    cdef Regressors exog
    cdef Models models

    def __init__(self, status, series, exog, models):
        self.status, self.series, self.exog, self.models = status, series, exog, models


cdef class Loglik(Apply):
    cdef int32_t[::1] path
    cdef double[::1] loglik

    def __init__(self, status, series, exog, models, path, loglik):
        super().__init__(status, series, exog, models)
        self.path, self.loglik = path, loglik

    cdef wold.wold_status run(self, c.wold_workspace *workspace, Py_ssize_t i) noexcept nogil:
        cdef c.wold_arima model = self.models.at(i)
        cdef c.wold_path path = <c.wold_path>self.path[i]
        cdef wold.wold_status status = c.wold_arima_loglik(
            workspace, &model, data_of(self.series, self.exog, i), &path, &self.loglik[i])
        self.path[i] = path
        return status


cdef class Residuals(Apply):
    cdef double[::1] residuals, variances

    def __init__(self, status, series, exog, models, residuals, variances=None):
        super().__init__(status, series, exog, models)
        self.residuals, self.variances = residuals, variances

    cdef wold.wold_status run(self, c.wold_workspace *workspace, Py_ssize_t i) noexcept nogil:
        cdef c.wold_arima model = self.models.at(i)
        cdef int64_t at = self.series.offsets[i]
        return c.wold_arima_residuals(
            workspace, &model, data_of(self.series, self.exog, i), &self.residuals[at],
            optional(self.variances, at))


cdef class State(Apply):
    cdef double[:, :, ::1] state
    cdef int64_t[::1] origin

    def __init__(self, status, series, exog, models, state, origin):
        super().__init__(status, series, exog, models)
        self.state, self.origin = state, origin

    cdef wold.wold_status run(self, c.wold_workspace *workspace, Py_ssize_t i) noexcept nogil:
        cdef c.wold_arima model = self.models.at(i)
        cdef c.wold_state state = state_of(self.state, i)
        return c.wold_arima_state(
            workspace, &model, data_of(self.series, self.exog, i), &self.origin[i], &state)


cdef class Update(Apply):
    cdef const double[:, :, ::1] before
    cdef double[:, :, ::1] after

    def __init__(self, status, series, exog, models, before, after):
        super().__init__(status, series, exog, models)
        self.before, self.after = before, after

    cdef wold.wold_status run(self, c.wold_workspace *workspace, Py_ssize_t i) noexcept nogil:
        cdef c.wold_arima model = self.models.at(i)
        cdef c.wold_state before = state_of(self.before, i), after = state_of(self.after, i)
        return c.wold_arima_update(
            workspace, &model, data_of(self.series, self.exog, i), &before, &after)


cdef class Forecast(Apply):
    cdef const double[:, :, ::1] state
    cdef double[:, ::1] mean, error

    def __init__(self, status, exog, models, state, mean, error):
        super().__init__(status, None, exog, models)
        self.state, self.mean, self.error = state, mean, error

    cdef wold.wold_status run(self, c.wold_workspace *workspace, Py_ssize_t i) noexcept nogil:
        cdef c.wold_arima model = self.models.at(i)
        cdef c.wold_state state = state_of(self.state, i)
        return c.wold_arima_forecast(
            workspace, &model, &state, regressors_of(self.exog, i), self.mean.shape[1],
            &self.mean[i, 0], &self.error[i, 0])


cdef class ModelSequence(Task):
    """Writes a sequence computed from model i, such as its autocovariances, into out[i]."""

    cdef Models models
    cdef double[:, ::1] out

    def __init__(self, status, models, out):
        self.status, self.models, self.out = status, models, out


cdef class Acovf(ModelSequence):
    cdef wold.wold_status run(self, c.wold_workspace *workspace, Py_ssize_t i) noexcept nogil:
        cdef c.wold_arima model = self.models.at(i)
        return c.wold_arima_acovf(workspace, &model, self.out.shape[1], &self.out[i, 0])


cdef class Psi(ModelSequence):
    cdef wold.wold_status run(self, c.wold_workspace *workspace, Py_ssize_t i) noexcept nogil:
        cdef c.wold_arima model = self.models.at(i)
        return c.wold_arima_psi(workspace, &model, self.out.shape[1], &self.out[i, 0])


cdef class Simulate(ModelSequence):
    cdef double[:, ::1] draws

    def __init__(self, status, models, out, draws):
        super().__init__(status, models, out)
        self.draws = draws

    cdef wold.wold_status run(self, c.wold_workspace *workspace, Py_ssize_t i) noexcept nogil:
        cdef c.wold_arima model = self.models.at(i)
        return c.wold_arima_simulate(
            workspace, &model, &self.draws[i, 0], self.out.shape[1], &self.out[i, 0])


cdef class Information(Task):
    """Each model's information matrix or, given which coefficients are free, their covariances.

    `orders` has p, q and the period of each factor, and `coefficients` their ar and ma in turn.
    """

    cdef const double[:, ::1] coefficients
    cdef const unsigned char[:, ::1] free
    cdef double[:, :, ::1] out
    cdef c.wold_arima shape

    def __init__(self, status, coefficients, orders, free, out):
        cdef c.wold_seasonal_factor *season
        self.status, self.coefficients, self.free, self.out = status, coefficients, free, out
        self.shape.regular.p, self.shape.regular.q, _ = orders[0]
        self.shape.season_count = len(orders) - 1
        for s in range(self.shape.season_count):
            season = &self.shape.seasons[s]
            season.arma.p, season.arma.q, season.period = orders[1 + s]

    cdef wold.wold_status run(self, c.wold_workspace *workspace, Py_ssize_t i) noexcept nogil:
        cdef c.wold_arima model = self.shape
        c.wold_lay_out_lags(&model, <double *>&self.coefficients[i, 0])
        if self.free is None:
            return c.wold_information(workspace, &model, &self.out[i, 0, 0])
        return c.wold_lag_covariance(workspace, &model, &self.free[i, 0], &self.out[i, 0, 0])
