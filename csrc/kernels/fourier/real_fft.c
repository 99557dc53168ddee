/* The transform of 2 * pairs real values, as a complex one of half the length. */
#include "kernels/complex_lanes.h"

INLINE lanes signal_from(const wold_signal *signal, int64_t t) {
    lanes values = load(signal->x + t) * signal->scale + signal->shift;
    return signal->taper ? values * load(signal->taper + t) : values;
}

/* data[t] = signal[2 t] + i signal[2 t + 1], for t < pairs. */
void KERNEL(split_pairs)(const wold_signal *from, int64_t pairs, double *const data[2]) {
    const wold_signal signal = *from;
    double *re = data[0], *im = data[1];
    int64_t t = 0;
    for (; 2 * (t + LANES) <= signal.n; t += LANES) {
        lanes a = signal_from(&signal, 2 * t);
        lanes b = signal_from(&signal, 2 * t + LANES);
        store(re + t, evens(a, b));
        store(im + t, odds(a, b));
    }
    for (; 2 * t < signal.n; t++) {
        re[t] = wold_signal_at(&signal, 2 * t);
        im[t] = wold_signal_at(&signal, 2 * t + 1);
    }
    for (; t < pairs; t++) re[t] = im[t] = 0;
}

/* From the transform of split_pairs' output to that of the signal, at the frequencies k <= pairs.
 *
 * roots: exp(-pi i k / pairs) for k <= pairs / 2. pairs >= 2 WOLD_MAX_LANES. */
void KERNEL(unfold_real)(double *const data[2], int64_t pairs, const wold_roots *roots,
                         wold_ordinates *to) {
    const wold_ordinates out = *to;
    const double half = out.scale / 2;
    double *re = data[0], *im = data[1];
    re[pairs] = re[0];
    im[pairs] = im[0];
    for (int64_t k = 0; 2 * k <= pairs; k += LANES) {
        int64_t mirror = pairs - k - (LANES - 1);
        pair low = {half * load(re + k), half * load(im + k)};
        pair high = {half * reversed(load(re + mirror)), -half * reversed(load(im + mirror))};
        pair even = plus(low, high);
        pair odd = times(times_minus_i(minus(low, high)), roots_from(roots, k));
        low = plus(even, odd);
        high = minus(even, odd);
        if (out.power) {
            store(out.power + k, squared_modulus(low));
            store(out.power + mirror, reversed(squared_modulus(high)));
        }
        if (out.re) {
            store(out.re + k, low.re);
            store(out.re + mirror, reversed(high.re));
        }
        if (out.im) {
            store(out.im + k, low.im);
            store(out.im + mirror, reversed(-high.im));
        }
    }
}
