/* Transforms short enough for registers: v[k] becomes the sum over t of v[t] w(radix)^(k t). */
#ifndef WOLD_KERNELS_BUTTERFLIES_H
#define WOLD_KERNELS_BUTTERFLIES_H

#include "kernels/complex_lanes.h"

enum { LARGEST_BUTTERFLY = 16 };

INLINE void butterfly_2(pair *v) {
    pair gap = minus(v[0], v[1]);
    v[0] = plus(v[0], v[1]);
    v[1] = gap;
}

/* Of the values `step` apart. */
INLINE void butterfly_4(pair *v, int step) {
    pair even = plus(v[0], v[2 * step]);
    pair even_gap = minus(v[0], v[2 * step]);
    pair odd = plus(v[step], v[3 * step]);
    pair odd_gap = times_minus_i(minus(v[step], v[3 * step]));
    v[0] = plus(even, odd);
    v[step] = plus(even_gap, odd_gap);
    v[2 * step] = minus(even, odd);
    v[3 * step] = minus(even_gap, odd_gap);
}

/* Of the values `step` apart. */
INLINE void butterfly_8(pair *v, int step) {
    const double root_half = 0.7071067811865476;
    butterfly_4(v, 2 * step);
    butterfly_4(v + step, 2 * step);
    pair even[4] = {v[0], v[2 * step], v[4 * step], v[6 * step]};
    pair odd[4] = {v[step], plus(v[3 * step], times_minus_i(v[3 * step])),
                   times_minus_i(v[5 * step]), minus(times_minus_i(v[7 * step]), v[7 * step])};
    UNROLL for (int k = 0; k < 4; k++) {
        v[k * step] = plus_scaled(even[k], k % 2 ? root_half : 1, odd[k]);
        v[(k + 4) * step] = plus_scaled(even[k], k % 2 ? -root_half : -1, odd[k]);
    }
}

INLINE void butterfly_16(pair *v) {
    const double c = 0.9238795325112867, s = 0.3826834323650898, h = 0.7071067811865476;
    const double roots[8][2] = {{1, 0},  {c, -s},  {h, -h},  {s, -c},
                                {0, -1}, {-s, -c}, {-h, -h}, {-c, -s}};
    pair even[8], odd[8];
    butterfly_8(v, 2);
    butterfly_8(v + 1, 2);
    UNROLL for (int k = 0; k < 8; k++) {
        even[k] = v[2 * k];
        odd[k] = v[2 * k + 1];
        if (k == 4) odd[k] = times_minus_i(odd[k]);
        else if (k > 0) odd[k] = times(odd[k], splat_pair(roots[k]));
    }
    UNROLL for (int k = 0; k < 8; k++) {
        v[k] = plus(even[k], odd[k]);
        v[k + 8] = minus(even[k], odd[k]);
    }
}

INLINE void butterfly_power_of_2(int radix, pair *v) {
    if (radix == 2) butterfly_2(v);
    if (radix == 4) butterfly_4(v, 1);
    if (radix == 8) butterfly_8(v, 1);
    if (radix == 16) butterfly_16(v);
}

/* For a radix of 3, 5 or 7. roots[2 k step] and the next value are w(radix)^k. */
INLINE void butterfly_odd(int radix, pair *v, const double *roots, int step) {
    pair sums[4], gaps[4], start = v[0];
    UNROLL for (int j = 1; 2 * j < radix; j++) {
        sums[j] = plus(v[j], v[radix - j]);
        gaps[j] = minus(v[j], v[radix - j]);
        v[0] = plus(v[0], sums[j]);
    }
    UNROLL for (int k = 1; 2 * k < radix; k++) {
        const double *root = roots + 2 * k * step;
        pair cosines = plus_scaled(start, root[0], sums[1]);
        pair sines = {root[1] * gaps[1].re, root[1] * gaps[1].im};
        UNROLL for (int j = 2; 2 * j < radix; j++) {
            root = roots + 2 * (j * k % radix) * step;
            cosines = plus_scaled(cosines, root[0], sums[j]);
            sines = plus_scaled(sines, root[1], gaps[j]);
        }
        v[k] = minus(cosines, times_minus_i(sines));
        v[radix - k] = plus(cosines, times_minus_i(sines));
    }
}

/* For a radix of 6 or 10. Its two factors are coprime, so Good's order of the values needs no
 * twiddle factors between them. */
INLINE void butterfly_twice_odd(int radix, pair *v, const double *roots) {
    const int odd = radix / 2;
    pair sums[5], gaps[5];
    UNROLL for (int j = 0; j < odd; j++) {
        sums[j] = plus(v[2 * j], v[(2 * j + odd) % radix]);
        gaps[j] = minus(v[2 * j], v[(2 * j + odd) % radix]);
    }
    butterfly_odd(odd, sums, roots, 2);
    butterfly_odd(odd, gaps, roots, 2);
    UNROLL for (int k = 0; k < radix; k++) v[k] = k % 2 ? gaps[k % odd] : sums[k % odd];
}

/* roots: w(radix)^k for k < radix, real and imaginary parts alternating. */
INLINE void butterfly(int radix, pair *v, const double *roots) {
    if (radix % 2) butterfly_odd(radix, v, roots, 1);
    else if (radix == 6 || radix == 10) butterfly_twice_odd(radix, v, roots);
    else butterfly_power_of_2(radix, v);
}

#endif
