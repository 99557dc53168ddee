/* A complex transform in each lane, in place, by decimation in frequency. */
#include "butterflies.h"
#include "real_values.h"
#include "rectangle.h"

/* A transform of this many doubles stays in the first-level cache through all its stages. */
enum { CACHED_BLOCK = 2048 };

/* Stores output k > 0 of a butterfly, times its twiddle factor unless `twiddles` is NULL. */
INLINE void store_output(double *values, int64_t stride, const double *twiddles, int k, pair v) {
    if (twiddles) v = times(v, splat_pair(twiddles + 2 * (k - 1)));
    store_pair(values + k * stride, v);
}

/* One butterfly, on the pairs of vectors at t, t + stride, ..., and its twiddle factors. */
INLINE void run_butterfly(int radix, const double *roots, const double *twiddles, double *values,
                          int64_t t, int64_t stride, const wold_signal *start) {
    pair v[LARGEST_BUTTERFLY];
    UNROLL for (int k = 0; k < radix; k++) {
        const int64_t at = t + k * stride;
        if (start && __builtin_expect(at < start->n, true)) {
            v[k] = (pair){signal_from(start, at), signal_from(start, at + LANES)};
        } else {
            v[k] = load_pair(values + at);
        }
    }
    butterfly(radix, v, roots);
    store_pair(values + t, v[0]);
    UNROLL for (int k = 1; k < radix; k++) store_output(values + t, stride, twiddles, k, v[k]);
}

INLINE void run_butterflies(int radix, const wold_fft_stage *stage, double *values, int64_t size,
                            const wold_signal *start) {
    const int64_t stride = PAIR * stage->part;
    const double *roots = stage->roots;
    for (const double *end = values + size; values < end; values += radix * stride) {
        const double *twiddles = stage->twiddles;
        run_butterfly(radix, roots, NULL, values, 0, stride, start);
        for (int64_t t = PAIR; t < stride; t += PAIR) {
            if (!twiddles) __builtin_unreachable(); /* spares run_butterfly its test */
            run_butterfly(radix, roots, twiddles, values, t, stride, start);
            twiddles += 2 * (radix - 1);
        }
    }
}

/* butterfly_odd for a prime radix that registers cannot hold. Two outputs share each load. */
INLINE void run_large_butterfly(int radix, const double *roots, const double *twiddles,
                                double *values, int64_t stride) {
    double sums[WOLD_LARGEST_RADIX / 2][PAIR], gaps[WOLD_LARGEST_RADIX / 2][PAIR];
    const int half = radix / 2;
    const pair start = load_pair(values);
    pair total = start;
    for (int j = 0; j < half; j++) {
        pair low = load_pair(values + (j + 1) * stride);
        pair high = load_pair(values + (radix - 1 - j) * stride);
        store_pair(sums[j], plus(low, high));
        store_pair(gaps[j], minus(low, high));
        total = plus(total, plus(low, high));
    }
    store_pair(values, total);
    for (int k = 1; k <= half; k += 2) {
        pair cosines[2] = {start, start}, sines[2] = {0};
        int64_t powers[2] = {0};
        for (int j = 0; j < half; j++) {
            UNROLL for (int i = 0; i < 2; i++) {
                powers[i] += k + i;
                powers[i] -= powers[i] >= radix ? radix : 0;
                cosines[i] = plus_scaled(cosines[i], roots[2 * powers[i]], load_pair(sums[j]));
                sines[i] = plus_scaled(sines[i], roots[2 * powers[i] + 1], load_pair(gaps[j]));
            }
        }
        UNROLL for (int i = 0; i < 2; i++) {
            if (k + i > half) break;
            pair turned = times_minus_i(sines[i]);
            store_output(values, stride, twiddles, k + i, minus(cosines[i], turned));
            store_output(values, stride, twiddles, radix - (k + i), plus(cosines[i], turned));
        }
    }
}

/* Out of line, to keep its scratch off the stack of the other stages. */
__attribute__((noinline)) static void run_large_stage(const wold_fft_stage *stage, double *values,
                                                      int64_t size) {
    const int radix = stage->radix;
    const int64_t stride = PAIR * stage->part;
    for (const double *end = values + size; values < end; values += radix * stride) {
        for (int64_t j = 0; j < stage->part; j++) {
            const double *twiddles = j > 0 ? stage->twiddles + 2 * (radix - 1) * (j - 1) : NULL;
            run_large_butterfly(radix, stage->roots, twiddles, values + PAIR * j, stride);
        }
    }
}

/* For the radices of can_read_signal, which nearly every fast length begins with. */
static void run_first_stage(const wold_fft_stage *stage, double *values, int64_t size,
                            const wold_signal *from) {
    const wold_signal start = {from->x, from->n, from->scale, from->shift};
    if (stage->radix == 8) run_butterflies(8, stage, values, size, &start);
    else if (stage->radix == 5) run_butterflies(5, stage, values, size, &start);
    else run_butterflies(4, stage, values, size, &start);
}

/* Runs one stage of each of the transforms that lie end to end in `size` doubles. */
static void run_stage(const wold_fft_stage *stage, double *values, int64_t size) {
    const int radix = stage->radix;
    if (radix == 8) run_butterflies(8, stage, values, size, NULL);
    else if (radix == 4) run_butterflies(4, stage, values, size, NULL);
    else if (radix == 5) run_butterflies(5, stage, values, size, NULL);
    else if (radix == 3) run_butterflies(3, stage, values, size, NULL);
    else if (radix == 2) run_butterflies(2, stage, values, size, NULL);
    else if (radix == 6) run_butterflies(6, stage, values, size, NULL);
    else if (radix == 10) run_butterflies(10, stage, values, size, NULL);
    else if (radix == 7) run_butterflies(7, stage, values, size, NULL);
    else run_large_stage(stage, values, size);
}

/* Each part is finished before the next is begun, so it comes from the nearest cache it fits. */
static void run_stages(const wold_fft_stage *stages, int count, double *values,
                       const wold_signal *start) {
    const int64_t part_size = PAIR * stages->part, size = stages->radix * part_size;
    if (start) run_first_stage(stages, values, size, start);
    else run_stage(stages, values, size);
    if (size <= CACHED_BLOCK || count == 1) {
        for (int s = 1; s < count; s++) run_stage(stages + s, values, size);
        return;
    }
    for (int k = 0; k < stages->radix; k++) {
        run_stages(stages + 1, count - 1, values + k * part_size, NULL);
    }
}

/* values[position[k]] becomes the sum over t of values[t] w(length)^(k t), in each lane.
 *
 * values: (length, 2, LANES), real parts then imaginary parts.
 * start:  NULL, or a signal that stands in for the first start->n doubles of `values`, which saves
 *         copying it there. It needs can_read_signal(side), no taper, and whole pairs. */
void KERNEL(fft_in_lanes)(const wold_fft_side *side, double *values, const wold_signal *start) {
    if (side->stage_count > 0) run_stages(side->stages, side->stage_count, values, start);
}
