# csrc/fixed_ma/fixed_ma.h

cdef class FixedMaTask(Task):
    cdef const double[::1] ma
    cdef int p

    cdef c.wold_fixed_ma model(self) noexcept nogil:
        cdef c.wold_fixed_ma model
        model.p, model.q, model.ma = self.p, self.ma.shape[0], &self.ma[0]
        return model


cdef class SummaryTask(FixedMaTask):
    """Holds a `Summary` of _fixed_ma/summary.py."""

    cdef double[:, :, ::1] root, shocks, shock_cov
    cdef double[:, ::1] last_values
    cdef double[::1] log_det, n

    cdef hold(self, ma, summary):
        self.root, self.shocks, self.shock_cov, self.last_values, self.log_det, self.n = summary
        self.ma, self.p = ma, self.last_values.shape[1]

    cdef c.wold_summary summary(self, Py_ssize_t i) noexcept nogil:
        cdef c.wold_summary summary
        summary.root, summary.shocks = &self.root[i, 0, 0], &self.shocks[i, 0, 0]
        summary.shock_cov, summary.last_values = &self.shock_cov[i, 0, 0], &self.last_values[i, 0]
        summary.log_det, summary.n = &self.log_det[i], self.n[i]
        return summary


cdef class Summarise(SummaryTask):
    cdef const double[:, ::1] x

    def __init__(self, status, x, ma, summary):
        self.status, self.x = status, x
        self.hold(ma, summary)

    cdef wold.wold_status run(self, c.wold_workspace *workspace, Py_ssize_t i) noexcept nogil:
        return c.wold_fixed_ma_summarise(
            workspace, self.model(), &self.x[i, 0], self.x.shape[1], self.summary(i))


cdef class SummaryLikelihood(SummaryTask):
    """A row of `terms` holds the three fields of wold_fixed_ma_terms, in order."""

    cdef double[:, ::1] pacf, terms
    cdef bint maximise

    def __init__(self, status, ma, summary, pacf, terms, maximise):
        self.status, self.pacf, self.terms, self.maximise = status, pacf, terms, maximise
        self.hold(ma, summary)

    cdef wold.wold_status run(self, c.wold_workspace *workspace, Py_ssize_t i) noexcept nogil:
        return c.wold_fixed_ma_evaluate(
            workspace, self.model(), self.summary(i), self.maximise, &self.pacf[i, 0],
            <c.wold_fixed_ma_terms *>&self.terms[i, 0])


cdef class LikelihoodRatio(FixedMaTask):
    cdef const double[:, ::1] w
    cdef bint include_mean
    cdef double[::1] ratio

    def __init__(self, status, w, p, ma, include_mean, ratio):
        self.status, self.w, self.p, self.ma = status, w, p, ma
        self.include_mean, self.ratio = include_mean, ratio

    cdef wold.wold_status run(self, c.wold_workspace *workspace, Py_ssize_t i) noexcept nogil:
        return c.wold_fixed_ma_ratio(
            workspace, self.model(), self.include_mean, &self.w[i, 0], self.w.shape[1],
            &self.ratio[i])


cdef class Calibrate(LikelihoodRatio):
    """Reads `ratio`, and adds to `below` for these draws."""

    cdef const double[:, ::1] draws
    cdef int64_t[::1] below

    def __init__(self, status, w, p, ma, include_mean, ratio, draws, below):
        super().__init__(status, w, p, ma, include_mean, ratio)
        self.draws, self.below = draws, below

    cdef wold.wold_status run(self, c.wold_workspace *workspace, Py_ssize_t i) noexcept nogil:
        return c.wold_fixed_ma_calibrate(
            workspace, self.model(), self.include_mean, &self.w[i, 0], self.w.shape[1],
            self.ratio[i], &self.draws[0, 0], self.draws.shape[0], &self.below[i])
