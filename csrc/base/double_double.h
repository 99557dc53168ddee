/* Numbers with twice the digits of a double, as the sum of two (Dekker 1971). A long double is no
 * wider than a double on some processors, and done in software on others.
 *
 * The compiler must not fuse or reorder these operations. */
#ifndef WOLD_DOUBLE_DOUBLE_H
#define WOLD_DOUBLE_DOUBLE_H

typedef struct {
    double high, low; /* `high` is the sum, rounded */
} wold_dd;

static inline wold_dd wold_exact_sum(double a, double b) {
    const double sum = a + b, of_b = sum - a;
    return (wold_dd){sum, (a - (sum - of_b)) + (b - of_b)};
}

/* The leading 26 bits, so that products of such halves are exact. */
static inline double wold_leading_half(double x) {
    const double scaled = (0x1p27 + 1) * x;
    return scaled - (scaled - x);
}

static inline wold_dd wold_exact_product(double a, double b) {
    const double product = a * b, a1 = wold_leading_half(a), b1 = wold_leading_half(b);
    const double a2 = a - a1, b2 = b - b1;
    return (wold_dd){product, ((a1 * b1 - product) + a1 * b2 + a2 * b1) + a2 * b2};
}

static inline wold_dd wold_dd_add(wold_dd a, wold_dd b) {
    const wold_dd sum = wold_exact_sum(a.high, b.high);
    return wold_exact_sum(sum.high, sum.low + (a.low + b.low));
}

static inline wold_dd wold_dd_multiply(wold_dd a, wold_dd b) {
    const wold_dd product = wold_exact_product(a.high, b.high);
    const double low = product.low + (a.high * b.low + a.low * b.high), high = product.high + low;
    return (wold_dd){high, low - (high - product.high)};
}

static inline wold_dd wold_dd_reciprocal(wold_dd a) {
    const double guess = 1 / a.high;
    const wold_dd one = wold_exact_product(a.high, guess);
    return wold_exact_sum(guess, guess * (((1 - one.high) - one.low) - a.low * guess));
}

#endif
