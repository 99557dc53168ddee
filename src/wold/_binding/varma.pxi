# csrc/multiple/varma.h

cdef class VarmaSearch(Task):
    """One piece of work for each start: a row of `points`, `means` and `logliks`.

    `inverses` holds a matrix for each. Without it the points are evaluated where they are.
    """

    cdef const double[:, ::1] x
    cdef const int64_t[::1] lags
    cdef int ar_count, most_steps
    cdef double[:, ::1] points, means
    cdef double[:, :, ::1] inverses
    cdef double[::1] logliks

    def __init__(self, status, x, lags, ar_count, points, means, logliks, inverses, most_steps):
        self.status, self.x, self.lags, self.ar_count = status, x, lags, ar_count
        self.points, self.means, self.logliks = points, means, logliks
        self.inverses, self.most_steps = inverses, most_steps

    cdef wold.wold_status run(self, c.wold_workspace *workspace, Py_ssize_t i) noexcept nogil:
        cdef c.wold_varma_sample sample
        sample.q, sample.n, sample.x = self.x.shape[0], self.x.shape[1], &self.x[0, 0]
        sample.ar_count, sample.ma_count = self.ar_count, self.lags.shape[0] - self.ar_count
        sample.lags = &self.lags[0]
        return c.wold_varma_maximise(
            workspace, &sample, self.most_steps, &self.points[i, 0],
            NULL if self.inverses is None else &self.inverses[i, 0, 0], &self.means[i, 0],
            &self.logliks[i])
