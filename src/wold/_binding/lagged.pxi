# csrc/spectral/lagged.h

def remove_ends(const double[:, ::1] x, const double[::1] centre, const double[::1] unit,
                const int64_t[::1] lags, double[:, ::1] gram, double[:, ::1] means_and_scratch):
    with nogil:
        c.wold_remove_ends(
            &x[0, 0], x.shape[0], x.shape[1], &centre[0], &unit[0], &lags[0], lags.shape[0],
            &gram[0, 0], &means_and_scratch[0, 0], &means_and_scratch[1, 0])


def checksum(const double[:, ::1] x):
    return c.wold_checksum(&x[0, 0], x.shape[0] * x.shape[1])
