/* The steps of Bluestein's method, for a length with a large prime factor; see base/fourier.c.
 *
 * Complex arrays are split: [0] holds real parts, and [1] imaginary parts. Each has room up
 * to the next whole vector above its length. */
#include "butterflies.h"
#include "real_values.h"
#include "rectangle.h"

INLINE pair load_split(double *const from[2], int64_t t) {
    return (pair){load(from[0] + t), load(from[1] + t)};
}

INLINE void store_split(double *const to[2], int64_t t, pair v) {
    store(to[0] + t, v.re);
    store(to[1] + t, v.im);
}

/* data[k] becomes the sum over t < n of data[t] by[t] w(length)^(k t), for k < length.
 *
 * plan: from wold_plan_fft.
 * data: (2, length), finite up to a whole vector beyond n.
 * by:   (2, n), then zeros up to a whole vector; or NULL for ones, if n is the length. */
void KERNEL(fft)(const wold_fft_plan *from, double *const parts[2], double *const by[2],
                 int64_t n) {
    const wold_fft_plan plan = *from;
    const int64_t rows = plan.column.length;
    double *const data[2] = {parts[0], parts[1]};
    int64_t t = 0;
    for (; t < n; t += LANES) {
        pair v = load_split(data, t);
        store_pair(plan.strips + 2 * t, by ? times(v, load_split(by, t)) : v);
    }
    memset(plan.strips + 2 * t, 0, 2 * (size_t)(plan.length - t) * sizeof(double));
    KERNEL(fft_in_lanes)(&from->column, plan.strips, NULL);

    for (int64_t k = 0; k < rows; k += LANES) {
        const wold_roots twiddles = twiddles_from(&plan, k);
        pair v[LANES];
        prefetch_rows(&plan.column, plan.strips, k, 1);
        gather_rows(&plan.column, plan.strips, k, 1, v);
        UNROLL for (int c = 0; c < LANES; c++) v[c] = twiddled(v[c], twiddles, c);
        butterfly_power_of_2(LANES, v);
        UNROLL for (int j = 0; j < LANES; j++) store_split(data, rows * j + k, v[j]);
    }
}

/* data[t] *= by[t], for t < n.
 *
 * data, by: (2, n), finite up to a whole vector. */
void KERNEL(multiply_complex)(double *const data[2], double *const by[2], int64_t n) {
    for (int64_t t = 0; t < n; t += LANES) {
        store_split(data, t, times(load_split(data, t), load_split(by, t)));
    }
}

/* data[t] = signal[t], for t < n, and then zeros up to a whole vector.
 *
 * data: (2, n). */
void KERNEL(read_real)(const wold_signal *from, int64_t n, double *const data[2]) {
    const wold_signal signal = *from;
    int64_t t = 0;
    for (; t + LANES <= signal.n; t += LANES) store_split(data, t, (pair){signal_from(&signal, t)});
    for (; t < wold_round_up(n, LANES); t++) {
        data[0][t] = wold_signal_at(&signal, t);
        data[1][t] = 0;
    }
}

/* out[k] = out->scale data[k], for k < n.
 *
 * data: (2, n), finite up to a whole vector.
 * out:  (n) for each array. */
void KERNEL(write_ordinates)(double *const data[2], int64_t n, const wold_ordinates *to) {
    const wold_ordinates out = *to;
    for (int64_t k = 0; k < n; k += LANES) {
        pair v = scaled(out.scale, load_split(data, k));
        if (k + LANES <= n) {
            store_upwards(&out, k, v);
        } else {
            for (int l = 0; k + l < n; l++) store_lane(&out, k + l, v, l);
        }
    }
}

/* data[t] = signal[2 t] + i signal[2 t + 1], for t < pairs, and then zeros up to a whole vector.
 *
 * data: (2, pairs). */
void KERNEL(split_pairs)(const wold_signal *from, int64_t pairs, double *const data[2]) {
    const wold_signal signal = *from;
    int64_t t = 0;
    for (; 2 * (t + LANES) <= signal.n; t += LANES) {
        lanes a = signal_from(&signal, 2 * t);
        lanes b = signal_from(&signal, 2 * t + LANES);
        store_split(data, t, (pair){evens(a, b), odds(a, b)});
    }
    for (; t < wold_round_up(pairs, LANES); t++) {
        data[0][t] = wold_signal_at(&signal, 2 * t);
        data[1][t] = wold_signal_at(&signal, 2 * t + 1);
    }
}

/* The transform of a signal from Z, that of split_pairs' output. With Z' = conj(Z[pairs - k]),
 *
 *     out[k] = out->scale (Z[k] + Z' - i w(2 pairs)^k (Z[k] - Z')) / 2, for k <= pairs.
 *
 * data:  (2, pairs), which is Z; pairs >= 2 WOLD_MAX_LANES.
 * roots: w(2 pairs)^k for k <= pairs / 2.
 * out:   (pairs + 1) for each array. */
void KERNEL(unfold_real)(double *const data[2], int64_t pairs, const wold_roots *roots,
                         const wold_ordinates *to) {
    const wold_ordinates out = *to;
    data[0][pairs] = data[0][0];
    data[1][pairs] = data[1][0];
    for (int64_t k = 0; 2 * k <= pairs; k += LANES) {
        pair mirror = load_split(data, pairs - k - (LANES - 1));
        pair low = scaled(out.scale / 2, load_split(data, k));
        pair high = scaled(out.scale / 2, (pair){reversed(mirror.re), -reversed(mirror.im)});
        pair even = plus(low, high);
        pair odd = times(times_minus_i(minus(low, high)), roots_from(roots, k));
        store_upwards(&out, k, plus(even, odd));
        store_downwards(&out, pairs - k, minus(even, odd));
    }
}
