# Tasks for csrc/arma/arima.h.

LARGEST_ORDER = c.WOLD_LARGEST_ORDER


def state_size(int p, int d, int q):
    return c.wold_state_size(p, d, q)


def roots_beyond(const double[:, ::1] coefficients, int sign, double radius, unsigned char[:] out):
    cdef Py_ssize_t i
    with nogil:
        for i in range(coefficients.shape[0]):
            out[i] = c.wold_roots_beyond(&coefficients[i, 0], coefficients.shape[1], sign, radius)


cdef class Models:
    """ARIMA coefficients: a row for each series, or one row for all."""

    cdef const double[:, ::1] ar, ma
    cdef const double[::1] mean, sigma
    cdef int d

    def __init__(self, ar, d, ma, mean, sigma):
        self.ar, self.d, self.ma, self.mean, self.sigma = ar, d, ma, mean, sigma

    cdef c.wold_arima at(self, Py_ssize_t i) noexcept nogil:
        cdef c.wold_arima model
        if self.mean.shape[0] == 1:
            i = 0
        model.p, model.d, model.q = self.ar.shape[1], self.d, self.ma.shape[1]
        model.ar, model.ma = <double *>&self.ar[i, 0], <double *>&self.ma[i, 0]
        model.mean, model.sigma = self.mean[i], self.sigma[i]
        return model


cdef class Fit(Task):
    cdef Series series
    cdef int d
    cdef c.wold_fit_options options
    cdef double[:, ::1] ar, ma, state
    cdef double[::1] mean, sigma, loglik, mean_stderr
    cdef int64_t[::1] nobs, origin

    def __init__(self, series, d, include_mean, quick, whittle, *,
                 status, ar, ma, state, mean, sigma, loglik, mean_stderr, nobs, origin):
        self.series, self.d = series, d
        self.options.include_mean, self.options.quick = include_mean, quick
        self.options.whittle = whittle
        self.status, self.ar, self.ma, self.state = status, ar, ma, state
        self.mean, self.sigma, self.loglik, self.mean_stderr = mean, sigma, loglik, mean_stderr
        self.nobs, self.origin = nobs, origin

    cdef c.wold_status run(self, c.wold_workspace *workspace, Py_ssize_t i) noexcept nogil:
        cdef c.wold_arima model
        cdef c.wold_fit fit
        model.p, model.d, model.q = self.ar.shape[1], self.d, self.ma.shape[1]
        model.ar, model.ma, fit.state = &self.ar[i, 0], &self.ma[i, 0], &self.state[i, 0]
        cdef c.wold_status status = c.wold_arima_fit(
            workspace, self.series.start(i), self.series.length(i), self.options, &model, &fit)
        self.mean[i], self.sigma[i] = model.mean, model.sigma
        self.loglik[i], self.mean_stderr[i] = fit.loglik, fit.mean_stderr
        self.nobs[i], self.origin[i] = fit.span.nobs, fit.span.origin
        return status


cdef class Loglik(Task):
    cdef Series series
    cdef Models models
    cdef int32_t[::1] path
    cdef double[::1] loglik

    def __init__(self, status, series, models, path, loglik):
        self.status, self.series, self.models = status, series, models
        self.path, self.loglik = path, loglik

    cdef c.wold_status run(self, c.wold_workspace *workspace, Py_ssize_t i) noexcept nogil:
        cdef c.wold_arima model = self.models.at(i)
        cdef c.wold_path path = <c.wold_path>self.path[i]
        cdef c.wold_status status = c.wold_arima_loglik(
            workspace, &model, self.series.start(i), self.series.length(i), &path, &self.loglik[i])
        self.path[i] = path
        return status


cdef class Residuals(Task):
    cdef Series series
    cdef Models models
    cdef double[::1] residuals, variances

    def __init__(self, status, series, models, residuals, variances=None):
        self.variances = variances
        self.status, self.series, self.models, self.residuals = status, series, models, residuals

    cdef c.wold_status run(self, c.wold_workspace *workspace, Py_ssize_t i) noexcept nogil:
        cdef c.wold_arima model = self.models.at(i)
        cdef int64_t at = self.series.offsets[i]
        return c.wold_arima_residuals(
            workspace, &model, self.series.start(i), self.series.length(i), &self.residuals[at],
            optional(self.variances, at))


cdef class State(Task):
    cdef Series series
    cdef Models models
    cdef double[:, ::1] state
    cdef int64_t[::1] origin

    def __init__(self, status, series, models, state, origin):
        self.status, self.series, self.models = status, series, models
        self.state, self.origin = state, origin

    cdef c.wold_status run(self, c.wold_workspace *workspace, Py_ssize_t i) noexcept nogil:
        cdef c.wold_arima model = self.models.at(i)
        cdef c.wold_span span
        cdef c.wold_status status = c.wold_arima_state(
            workspace, &model, self.series.start(i), self.series.length(i), &span,
            &self.state[i, 0])
        self.origin[i] = span.origin
        return status


cdef class Forecast(Task):
    cdef Models models
    cdef const double[:, ::1] state
    cdef double[:, ::1] mean, error

    def __init__(self, status, models, state, mean, error):
        self.status, self.models, self.state = status, models, state
        self.mean, self.error = mean, error

    cdef c.wold_status run(self, c.wold_workspace *workspace, Py_ssize_t i) noexcept nogil:
        cdef c.wold_arima model = self.models.at(i)
        return c.wold_arima_forecast(
            workspace, &model, &self.state[i, 0], self.mean.shape[1], &self.mean[i, 0],
            &self.error[i, 0])


cdef class ModelRows(Task):
    """A row of numbers from each model."""

    cdef Models models
    cdef double[:, ::1] out

    def __init__(self, status, models, out):
        self.status, self.models, self.out = status, models, out


cdef class Acovf(ModelRows):
    cdef c.wold_status run(self, c.wold_workspace *workspace, Py_ssize_t i) noexcept nogil:
        cdef c.wold_arima model = self.models.at(i)
        return c.wold_arima_acovf(workspace, &model, self.out.shape[1], &self.out[i, 0])


cdef class Psi(ModelRows):
    cdef c.wold_status run(self, c.wold_workspace *workspace, Py_ssize_t i) noexcept nogil:
        cdef c.wold_arima model = self.models.at(i)
        c.wold_arima_psi(&model, self.out.shape[1], &self.out[i, 0])
        c.wold_spend(workspace, <double>self.out.shape[1] * (4 + model.p))
        return c.WOLD_OK


cdef class Simulate(ModelRows):
    cdef double[:, ::1] draws

    def __init__(self, status, models, out, draws):
        super().__init__(status, models, out)
        self.draws = draws

    cdef c.wold_status run(self, c.wold_workspace *workspace, Py_ssize_t i) noexcept nogil:
        cdef c.wold_arima model = self.models.at(i)
        c.wold_arima_simulate(&model, &self.draws[i, 0], self.out.shape[1], &self.out[i, 0])
        c.wold_spend(workspace, <double>self.out.shape[1] * (4 + model.p + model.q))
        return c.WOLD_OK
