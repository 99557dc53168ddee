/* data[k] becomes the sum over t of data[t] exp(-2 pi i k t / length), in place.
 *
 * data: real and imaginary parts, each with room for length + WOLD_MAX_LANES values.
 *
 * The series is read as a rectangle of first.length rows by second.length columns. Transform its
 * columns, multiply by twiddle factors, transpose, and transform the columns again. Neighbouring
 * columns fill the lanes, so one series uses whole vectors, and a column stays in cache. */
#include "kernels/complex_lanes.h"

INLINE void transform_4(pair *v, int step) {
    pair even = plus(v[0], v[2 * step]);
    pair even_gap = minus(v[0], v[2 * step]);
    pair odd = plus(v[step], v[3 * step]);
    pair odd_gap = times_minus_i(minus(v[step], v[3 * step]));
    v[0] = plus(even, odd);
    v[step] = plus(even_gap, odd_gap);
    v[2 * step] = minus(even, odd);
    v[3 * step] = minus(even_gap, odd_gap);
}

INLINE void transform_8(pair *v) {
    const double root_half = 0.7071067811865476;
    transform_4(v, 2);
    transform_4(v + 1, 2);
    pair even[4] = {v[0], v[2], v[4], v[6]};
    pair odd[4] = {v[1], plus(v[3], times_minus_i(v[3])), times_minus_i(v[5]),
                   minus(times_minus_i(v[7]), v[7])};
    UNROLL for (int k = 0; k < 4; k++) {
        v[k] = plus_scaled(even[k], k % 2 ? root_half : 1, odd[k]);
        v[k + 4] = plus_scaled(even[k], k % 2 ? -root_half : -1, odd[k]);
    }
}

/* roots[2 k step] and the next value are exp(-2 pi i k / radix). */
INLINE void transform_odd(int radix, pair *v, const double *roots, int64_t step) {
    pair sums[WOLD_LARGEST_RADIX / 2 + 1], gaps[WOLD_LARGEST_RADIX / 2 + 1], start = v[0];
    for (int j = 1; 2 * j < radix; j++) {
        sums[j] = plus(v[j], v[radix - j]);
        gaps[j] = minus(v[j], v[radix - j]);
        v[0] = plus(v[0], sums[j]);
    }
    for (int k = 1; 2 * k < radix; k++) {
        const double *root = roots + 2 * k * step;
        pair cosines = plus_scaled(start, root[0], sums[1]);
        pair sines = {root[1] * gaps[1].re, root[1] * gaps[1].im};
        for (int j = 2, turn = k; 2 * j < radix; j++) {
            turn += turn + k < radix ? k : k - radix;
            cosines = plus_scaled(cosines, roots[2 * turn * step], sums[j]);
            sines = plus_scaled(sines, roots[2 * turn * step + 1], gaps[j]);
        }
        v[k] = minus(cosines, times_minus_i(sines));
        v[radix - k] = plus(cosines, times_minus_i(sines));
    }
}

/* Splits every transform of length `span` into `radix` shorter ones (decimation in frequency).
 * The first stage reads the rectangle at `from`, whose rows are `stride` apart. */
INLINE void run_stage(int radix, const wold_fft_side *side, int64_t span, pair *column,
                      const double *const *from, int64_t stride) {
    const int64_t length = side->length, part = span / radix, turn = length / span;
    const double *roots = side->roots, *re = from ? from[0] : NULL, *im = from ? from[1] : NULL;
    for (int64_t start = 0; start < length; start += span) {
        for (int64_t j = 0; j < part; j++) {
            pair v[WOLD_LARGEST_RADIX], *at = column + start + j;
            for (int k = 0; k < radix; k++) {
                int64_t row = (j + k * part) * stride;
                v[k] = from ? (pair){load(re + row), load(im + row)} : at[k * part];
            }
            if (radix == 2) {
                pair gap = minus(v[0], v[1]);
                v[0] = plus(v[0], v[1]);
                v[1] = gap;
            }
            if (radix == 4) transform_4(v, 1);
            if (radix == 8) transform_8(v);
            if (radix % 2) transform_odd(radix, v, roots, part * turn);
            for (int k = 0; k < radix; k++) {
                const double *root = roots + 2 * k * j * turn;
                at[k * part] = k && j ? times(v[k], splat_pair(root)) : v[k];
            }
        }
    }
}

INLINE void run_any_stage(int radix, const wold_fft_side *side, int64_t span, pair *column,
                          const double *const *from, int64_t stride) {
    if (radix == 8) run_stage(8, side, span, column, from, stride);
    else if (radix == 4) run_stage(4, side, span, column, from, stride);
    else if (radix == 5) run_stage(5, side, span, column, from, stride);
    else if (radix == 3) run_stage(3, side, span, column, from, stride);
    else if (radix == 2) run_stage(2, side, span, column, from, stride);
    else run_stage(radix | 1, side, span, column, from, stride);
}

static void transform_columns(const wold_fft_side *side, const double *re, const double *im,
                              int64_t stride, pair *column) {
    const double *const from[2] = {re, im};
    int64_t span = side->length;
    if (side->stages == 0) column[0] = (pair){load(re), load(im)};
    for (int s = 0; s < side->stages; span /= side->radices[s++]) {
        if (s == 0) run_any_stage(side->radices[s], side, span, column, from, stride);
        else run_any_stage(side->radices[s], side, span, column, NULL, 0);
    }
}

void KERNEL(fft)(const wold_fft_plan *plan, double *const data[2]) {
    const int64_t rows = plan->first.length, columns = plan->second.length;
    const int64_t padded_rows = wold_round_up(rows, LANES);
    double *re = data[0], *im = data[1], *middle_re = plan->middle[0], *middle_im = plan->middle[1];
    const double *coarse = plan->twiddles.coarse;
    pair *column = plan->column;

    /* The last lanes of a row may run into the next row; their results are never read. */
    store(re + plan->length, splat(0));
    store(im + plan->length, splat(0));
    for (int64_t c = 0; c < columns; c += LANES) {
        transform_columns(&plan->first, re + c, im + c, columns, column);
        for (int64_t k = 0; k < rows; k += LANES) {
            lanes tile_re[LANES], tile_im[LANES];
            UNROLL for (int l = 0; l < LANES; l++, coarse += 2) {
                pair twiddle =
                    times(splat_pair(coarse), load_pair(plan->twiddles.fine + 2 * LANES * (k + l)));
                pair v = times(column[plan->first.position[k + l]], twiddle);
                tile_re[l] = v.re;
                tile_im[l] = v.im;
            }
            transpose(tile_re);
            transpose(tile_im);
            UNROLL for (int l = 0; l < LANES; l++) {
                store(middle_re + k * wold_round_up(columns, LANES) + (c + l) * LANES, tile_re[l]);
                store(middle_im + k * wold_round_up(columns, LANES) + (c + l) * LANES, tile_im[l]);
            }
        }
    }
    /* Backwards, so that what the last lanes spill into the next row is overwritten. */
    for (int64_t k = padded_rows - LANES; k >= 0; k -= LANES) {
        int64_t at = k * wold_round_up(columns, LANES);
        transform_columns(&plan->second, middle_re + at, middle_im + at, LANES, column);
        for (int64_t j = 0; j < columns; j++) {
            pair v = column[plan->second.position[j]];
            store(re + j * rows + k, v.re);
            store(im + j * rows + k, v.im);
        }
    }
}

/* data[t] *= by[t] for t < n. Both have room, and `by` has values, up to a whole vector. */
void KERNEL(multiply_complex)(double *const data[2], double *const by[2], int64_t n) {
    double *re = data[0], *im = data[1];
    const double *by_re = by[0], *by_im = by[1];
    for (int64_t t = 0; t < n; t += LANES) {
        pair v =
            times((pair){load(re + t), load(im + t)}, (pair){load(by_re + t), load(by_im + t)});
        store(re + t, v.re);
        store(im + t, v.im);
    }
}
