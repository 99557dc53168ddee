/* Complex numbers in lanes. */
#ifndef WOLD_KERNELS_COMPLEX_H
#define WOLD_KERNELS_COMPLEX_H

#include "fourier/fourier.h"
#include "lanes.h"

typedef struct {
    lanes re, im;
} pair;

enum { PAIR = 2 * LANES }; /* the doubles in one */

INLINE pair plus(pair a, pair b) { return (pair){a.re + b.re, a.im + b.im}; }
INLINE pair minus(pair a, pair b) { return (pair){a.re - b.re, a.im - b.im}; }
INLINE pair times_minus_i(pair a) { return (pair){a.im, -a.re}; }
INLINE pair conjugate(pair a) { return (pair){a.re, -a.im}; }
INLINE pair scaled(double s, pair a) { return (pair){s * a.re, s * a.im}; }
INLINE pair plus_scaled(pair a, double s, pair b) {
    return (pair){a.re + s * b.re, a.im + s * b.im};
}
INLINE pair times(pair a, pair b) {
    return (pair){a.re * b.re - a.im * b.im, a.re * b.im + a.im * b.re};
}
INLINE lanes squared_modulus(pair a) { return a.re * a.re + a.im * a.im; }

/* From a real and an imaginary part, or from a vector of each. */
INLINE pair splat_pair(const double *from) { return (pair){splat(from[0]), splat(from[1])}; }
INLINE pair load_pair(const double *from) { return (pair){load(from), load(from + LANES)}; }
INLINE void store_pair(double *to, pair v) {
    store(to, v.re);
    store(to + LANES, v.im);
}

/* The roots from k on, where k is a multiple of LANES. */
INLINE pair roots_from(const wold_roots *roots, int64_t k) {
    return times(splat_pair(roots->coarse + 2 * (k / LANES)), load_pair(roots->fine));
}

#endif
