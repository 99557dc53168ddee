/* The transform of 2 * pairs real values, as a complex one of half the length. */
#include "pairs.h"

/* data[t] = x[2 t] + i x[2 t + 1] for t < pairs, with x continued by zeros after n values. */
void KERNEL(split_pairs)(const double *x, int64_t n, int64_t pairs, double *const data[2]) {
    double *re = data[0], *im = data[1];
    int64_t t = 0;
    for (; 2 * (t + LANES) <= n; t += LANES) {
        lanes a = load(x + 2 * t), b = load(x + 2 * t + LANES);
        store(re + t, evens(a, b)), store(im + t, odds(a, b));
    }
    for (; 2 * t < n; t++) re[t] = x[2 * t], im[t] = 2 * t + 1 < n ? x[2 * t + 1] : 0;
    for (; t < pairs; t++) re[t] = im[t] = 0;
}

/* From the transform of split_pairs' output to that of x, at the frequencies k <= pairs:
 * out[k] = scale times its squared modulus, or its real part.
 *
 * roots: exp(-pi i k / pairs) for k <= pairs / 2. pairs >= 2 WOLD_MAX_LANES. */
void KERNEL(unfold_real)(double *const data[2], int64_t pairs, const wold_roots *roots,
                         bool squared, double scale, double *out) {
    double *re = data[0], *im = data[1];
    re[pairs] = re[0], im[pairs] = im[0];
    scale *= squared ? 0.25 : 0.5;
    for (int64_t k = 0; 2 * k <= pairs; k += LANES) {
        int64_t mirror = pairs - k - (LANES - 1);
        pair low = {load(re + k), load(im + k)};
        pair high = {reversed(load(re + mirror)), -reversed(load(im + mirror))};
        pair even = plus(low, high);
        pair odd = times(times_minus_i(minus(low, high)), roots_from(roots, k));
        low = plus(even, odd), high = minus(even, odd);
        store(out + k, scale * (squared ? squared_modulus(low) : low.re));
        store(out + mirror, reversed(scale * (squared ? squared_modulus(high) : high.re)));
    }
}
