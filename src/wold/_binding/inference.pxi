# Tasks for csrc/inference/. Their outputs have a column for each series.

cdef class UnitRoot(Task):
    """`counts` receives the lags and nobs. Negative `lags` leave them to the test."""

    cdef Series series
    cdef bint is_kpss, linear
    cdef int64_t lags
    cdef double[::1] statistic
    cdef int64_t[:, ::1] counts

    def __init__(self, status, series, is_kpss, linear, lags, statistic, counts):
        self.status, self.series, self.statistic, self.counts = status, series, statistic, counts
        self.is_kpss, self.linear, self.lags = is_kpss, linear, lags

    cdef wold.wold_status run(self, c.wold_workspace *workspace, Py_ssize_t i) noexcept nogil:
        cdef c.wold_unit_root found = c.wold_unit_root(NAN, 0, 0)
        cdef const double *values = self.series.start(i)
        cdef int64_t length = self.series.length(i)
        cdef wold.wold_status status
        if self.is_kpss:
            status = c.wold_kpss_test(workspace, values, length, self.linear, self.lags, &found)
        else:
            status = c.wold_dickey_fuller_test(
                workspace, values, length, self.linear, self.lags, &found)
        self.statistic[i] = found.statistic
        self.counts[0, i], self.counts[1, i] = found.lags, found.nobs
        return status


cdef class Portmanteau(Task):
    """`counts` receives nobs and the degrees of freedom. `lags` of 0 are the default."""

    cdef Series series
    cdef c.wold_portmanteau_options options
    cdef double[::1] statistic
    cdef int64_t[:, ::1] counts

    def __init__(self, status, series, weighted, lags, model_df, statistic, counts):
        self.status, self.series, self.statistic, self.counts = status, series, statistic, counts
        self.options = c.wold_portmanteau_options(weighted, lags, model_df, 0)

    cdef wold.wold_status run(self, c.wold_workspace *workspace, Py_ssize_t i) noexcept nogil:
        cdef c.wold_series series
        cdef c.wold_portmanteau found
        cdef wold.wold_status status = c.wold_portmanteau_test(
            workspace, self.series.start(i), self.series.length(i), self.options, &series, &found)
        self.statistic[i] = found.statistic
        self.counts[0, i], self.counts[1, i] = found.nobs, found.df
        return status


cdef class Diagnose(Apply):
    """`statistics` receives Ljung-Box, the skewness, the kurtosis and ARCH.

    `counts` receives nobs, Ljung-Box's lags and degrees of freedom, and ARCH's lags.
    """

    cdef int64_t lags, period
    cdef const int64_t[::1] model_df
    cdef double[:, ::1] statistics
    cdef int64_t[:, ::1] counts

    def __init__(self, status, series, exog, models, lags, model_df, period, statistics, counts):
        super().__init__(status, series, exog, models)
        self.lags, self.model_df, self.period = lags, model_df, period
        self.statistics, self.counts = statistics, counts

    cdef wold.wold_status run(self, c.wold_workspace *workspace, Py_ssize_t i) noexcept nogil:
        cdef c.wold_arima model = self.models.at(i)
        cdef c.wold_diagnostics found
        cdef wold.wold_status status = c.wold_diagnose(
            workspace, &model, data_of(self.series, self.exog, i),
            c.wold_portmanteau_options(True, self.lags, self.model_df[i], self.period), &found)
        self.statistics[0, i], self.statistics[1, i] = found.ljung_box.statistic, found.skewness
        self.statistics[2, i], self.statistics[3, i] = found.kurtosis, found.arch
        self.counts[0, i], self.counts[1, i] = found.ljung_box.nobs, found.ljung_box.lags
        self.counts[2, i], self.counts[3, i] = found.ljung_box.df, found.arch_lags
        return status
