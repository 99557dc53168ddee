# Tasks for csrc/spectral/spectral.h, and Levinson-Durbin.

cdef class Products(Task):
    cdef Series series
    cdef double[:, ::1] products
    cdef double[::1] mean, scale
    cdef int64_t[::1] observed

    def __init__(self, status, series, products, mean, scale, observed):
        self.status, self.series, self.products = status, series, products
        self.mean, self.scale, self.observed = mean, scale, observed

    cdef wold.wold_status run(self, c.wold_workspace *workspace, Py_ssize_t i) noexcept nogil:
        cdef c.wold_moments moments
        moments.mean = moments.scale = NAN
        cdef wold.wold_status status = c.wold_centred_products(
            workspace, self.series.start(i), self.series.length(i), self.products.shape[1],
            &moments, &self.products[i, 0])
        self.mean[i], self.scale[i] = moments.mean, moments.scale
        self.observed[i] = moments.observed
        return status


cdef class CrossProducts(Task):
    """One piece of work, with one status, for all the rows of x."""

    cdef const double[:, ::1] x
    cdef double[:, :, ::1] products
    cdef double[::1] mean, scale

    def __init__(self, status, x, products, mean, scale):
        self.status, self.x, self.products, self.mean, self.scale = status, x, products, mean, scale

    cdef wold.wold_status run(self, c.wold_workspace *workspace, Py_ssize_t i) noexcept nogil:
        return c.wold_cross_products(
            workspace, &self.x[0, 0], self.x.shape[0], self.x.shape[1], self.products.shape[0],
            &self.mean[0], &self.scale[0], &self.products[0, 0, 0])


cdef class Levinson(Task):
    cdef const double[:, ::1] acovf
    cdef double[:, ::1] ar, pacf, variances

    def __init__(self, status, acovf, ar, pacf, variances):
        self.status, self.acovf = status, acovf
        self.ar, self.pacf, self.variances = ar, pacf, variances

    cdef wold.wold_status run(self, c.wold_workspace *workspace, Py_ssize_t i) noexcept nogil:
        return c.wold_solve_yule_walker(
            workspace, &self.acovf[i, 0], self.ar.shape[1], &self.ar[i, 0], &self.pacf[i, 0],
            &self.variances[i, 0])


def lay_out_ordinates(Series series not None, int64_t[::1] n, int64_t[::1] starts):
    """Find each series' length without padding, and where its n // 2 + 1 ordinates start.

    `starts` ends with their total, which is also returned.
    """
    cdef Py_ssize_t i
    cdef int64_t first, end
    starts[0] = 0
    with nogil:
        for i in range(n.shape[0]):
            c.wold_trim(series.start(i), series.length(i), &first, &end)
            n[i] = end - first
            starts[i + 1] = starts[i] + n[i] // 2 + 1
    return starts[n.shape[0]]


cdef class Periodogram(Task):
    """Series i writes its n // 2 + 1 ordinates from starts[i] on, in each array that is given."""

    cdef Series series
    cdef double taper
    cdef const int64_t[::1] starts
    cdef double[::1] power, real, imag

    def __init__(self, status, series, taper, starts, *, power=None, real=None, imag=None):
        self.status, self.series, self.taper, self.starts = status, series, taper, starts
        self.power, self.real, self.imag = power, real, imag

    cdef wold.wold_status run(self, c.wold_workspace *workspace, Py_ssize_t i) noexcept nogil:
        cdef c.wold_ordinates out
        out.power = optional(self.power, self.starts[i])
        out.re, out.im = optional(self.real, self.starts[i]), optional(self.imag, self.starts[i])
        return c.wold_tapered_transform(
            workspace, self.series.start(i), self.series.length(i), self.taper, out)
