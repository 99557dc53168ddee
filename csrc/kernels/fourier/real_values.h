/* Reading a real signal, and writing the ordinates of its transform X. */
#ifndef WOLD_KERNELS_REAL_VALUES_H
#define WOLD_KERNELS_REAL_VALUES_H

#include "kernels/complex_lanes.h"

/* For t + LANES <= signal->n. */
INLINE lanes signal_from(const wold_signal *signal, int64_t t) {
    lanes values = load(signal->x + t) * signal->scale + signal->shift;
    return signal->taper ? values * load(signal->taper + t) : values;
}

/* Stores v as X[k], X[k + 1], ... */
INLINE void store_upwards(const wold_ordinates *out, int64_t k, pair v) {
    if (out->power) store(out->power + k, squared_modulus(v));
    if (out->re) store(out->re + k, v.re);
    if (out->im) store(out->im + k, v.im);
}

/* Stores the conjugate of v as X[k], X[k - 1], ... */
INLINE void store_downwards(const wold_ordinates *out, int64_t k, pair v) {
    const int64_t lowest = k - (LANES - 1);
    if (out->power) store(out->power + lowest, reversed(squared_modulus(v)));
    if (out->re) store(out->re + lowest, reversed(v.re));
    if (out->im) store(out->im + lowest, reversed(-v.im));
}

/* Stores one lane of v as X[k]. */
INLINE void store_lane(const wold_ordinates *out, int64_t k, pair v, int lane) {
    if (out->power) out->power[k] = squared_modulus(v)[lane];
    if (out->re) out->re[k] = v.re[lane];
    if (out->im) out->im[k] = v.im[lane];
}

#endif
