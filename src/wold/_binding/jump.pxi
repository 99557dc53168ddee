# csrc/spectral/jump.h

cdef class CheckJump(Task):
    """`fits` is the `FitArrays` of models with no seasons."""

    cdef Series series
    cdef int d
    cdef double[:, ::1] ar, ma
    cdef const double[::1] mean, sigma
    cdef const int32_t[::1] has_mean
    cdef unsigned char[::1] is_large

    def __init__(self, series, d, fits, is_large):
        self.status, self.series, self.d, self.is_large = fits.status, series, d, is_large
        self.ar, self.ma, self.sigma = fits.ar, fits.ma, fits.sigma
        self.mean, self.has_mean = fits.mean, fits.has_mean

    cdef wold.wold_status run(self, c.wold_workspace *workspace, Py_ssize_t i) noexcept nogil:
        cdef c.wold_arma model
        model.p, model.q = self.ar.shape[1], self.ma.shape[1]
        model.ar, model.ma = &self.ar[i, 0], &self.ma[i, 0]
        return c.wold_check_jump(
            workspace, self.series.start(i), self.series.length(i), self.d, model,
            self.mean[i] if self.has_mean[i] else NAN, self.sigma[i], &self.is_large[i])
