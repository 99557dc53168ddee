# The task for csrc/spectral/log_periodogram.c.

cdef class LogPeriodogram(Task):
    """A row of `summary` holds the fields of wold_log_summary, in order.

    Series i writes its ordinates from starts[i] on, and its residuals where its values begin.
    """

    cdef Series series
    cdef int order
    cdef const double[::1] mean
    cdef double[:, ::1] summary, cepstrum
    cdef const int64_t[::1] starts
    cdef double[::1] power, residuals

    def __init__(self, status, series, order, mean, summary, cepstrum, starts, power, residuals):
        self.status, self.series, self.order, self.mean = status, series, order, mean
        self.summary, self.cepstrum = summary, cepstrum
        self.starts, self.power, self.residuals = starts, power, residuals

    cdef wold.wold_status run(self, c.wold_workspace *workspace, Py_ssize_t i) noexcept nogil:
        cdef c.wold_log_details details
        details.lags = self.cepstrum.shape[1]
        details.cepstrum = &self.cepstrum[i, 0] if details.lags else NULL
        details.power = NULL if self.power is None else &self.power[self.starts[i]]
        details.residuals = optional(self.residuals, self.series.offsets[i])
        return c.wold_log_periodogram(
            workspace, self.series.start(i), self.series.length(i), self.order, self.mean[i],
            <c.wold_log_summary *>&self.summary[i, 0], details)
