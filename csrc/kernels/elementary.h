/* Logarithms and sines in lanes: the C library's take one value at a time. */
#ifndef WOLD_ELEMENTARY_H
#define WOLD_ELEMENTARY_H

#include <math.h>

#include "lanes.h"

/* A product of positive factors, as mantissa * 2^exponent so that it cannot overflow. */
typedef struct {
    lanes mantissa; /* in [1/sqrt 2, sqrt 2), or NaN after a factor that was not positive */
    lane_bits exponent;
} product;

INLINE product empty_product(void) { return (product){splat(1), (lane_bits){0}}; }

INLINE void multiply(product *into, lanes factor) {
    const int64_t root_half = 0x3fe6a09e667f3bcd, unit = INT64_C(1) << 52;
    lanes raw = into->mantissa * factor;
    lane_bits valid = (raw > 0) & (raw < INFINITY);
    lane_bits shift = (((lane_bits)raw & valid) - root_half) >> 52;
    lanes mantissa = (lanes)(((lane_bits)raw & valid) - shift * unit);
    into->mantissa = choose(valid, mantissa, splat(NAN));
    into->exponent += shift;
}

INLINE lanes log_product(product of) {
    /* log m = 2 atanh s, with |s| < 0.172: eleven terms reach rounding. */
    lanes s = (of.mantissa - 1) / (of.mantissa + 1);
    lanes square = s * s;
    lanes series = splat(1.0 / 21);
    UNROLL for (int k = 19; k > 0; k -= 2) series = series * square + 1.0 / k;
    return 2 * s * series + __builtin_convertvector(of.exponent, lanes) * 0.6931471805599453;
}

INLINE lanes logarithm(lanes x) {
    product of = empty_product();
    multiply(&of, x);
    return log_product(of);
}

/* For moderate |x|. Never exceeds 1 in size, and reaches it at the peaks. */
INLINE lanes sine(lanes x) {
    const double pi = 3.141592653589793, rounder = 0x1.8p52;
    lanes turns = (x * (1 / pi) - 0.5) + rounder;
    lane_bits odd = -((lane_bits)turns & 1);
    lanes from_peak = x - ((turns - rounder) + 0.5) * pi;
    lanes square = from_peak * from_peak;
    lanes cosine = splat(1);
    UNROLL for (int k = 22; k > 0; k -= 2) { cosine = 1 - square * (1.0 / (k * (k - 1))) * cosine; }
    return choose(odd, -cosine, cosine);
}

#endif
