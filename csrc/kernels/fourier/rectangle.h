/* What the transforms of real and of complex values share. fourier.h explains the rectangle. */
#ifndef WOLD_KERNELS_RECTANGLE_H
#define WOLD_KERNELS_RECTANGLE_H

#include "kernels/complex_lanes.h"

enum {
    CACHE_LINE = 8,             /* doubles */
    CACHED_STRIP = 32768,       /* doubles: a longer strip has left the second-level cache */
    PREFETCH_AHEAD = 2 * LANES, /* rows, whose predecessors take as long as memory does */
};

void KERNEL(fft_in_lanes)(const wold_fft_side *side, double *values, const wold_signal *start);

/* Whether fft_in_lanes is compiled to start this side from a signal. */
INLINE bool can_read_signal(const wold_fft_side *side) {
    const int radix = side->stage_count > 0 ? side->stages[0].radix : 1;
    return radix == 4 || radix == 5 || radix == 8;
}

#if LANES == 4
INLINE lanes load_halves(const double *low, const double *high) {
    lanes v;
    __asm__("vmovupd %1, %x0\n\tvinsertf128 $1, %2, %0, %0"
            : "=x"(v)
            : "m"(*(const double (*)[2])low), "m"(*(const double (*)[2])high));
    return v;
}
#endif

/* Lane l of to[c] is from[l][offset + c], for l and c below LANES. */
INLINE void load_transposed(const double *const from[LANES], int offset, lanes to[LANES]) {
#if LANES == 4
    /* The loads place the halves, since AVX2 is slow to move numbers from one to the other. */
    UNROLL for (int c = 0; c < LANES; c += 2) {
        lanes even = load_halves(from[0] + offset + c, from[2] + offset + c);
        lanes odd = load_halves(from[1] + offset + c, from[3] + offset + c);
        to[c] = SHUFFLE(even, odd, 0, 4, 2, 6);
        to[c + 1] = SHUFFLE(even, odd, 1, 5, 3, 7);
    }
#else
    UNROLL for (int l = 0; l < LANES; l++) to[l] = load(from[l] + offset);
    transpose(to);
#endif
}

/* Lane l of v[c] is column c of a transformed strip, at the row k + l direction. */
INLINE void gather_rows(const wold_fft_side *column, const double *strip, int64_t k, int direction,
                        pair v[LANES]) {
    const double *rows[LANES];
    lanes re[LANES], im[LANES];
    UNROLL for (int l = 0; l < LANES; l++) {
        rows[l] = strip + PAIR * column->position[k + l * direction];
    }
    load_transposed(rows, 0, re);
    load_transposed(rows, LANES, im);
    UNROLL for (int c = 0; c < LANES; c++) v[c] = (pair){re[c], im[c]};
}

/* Fetches what gather_rows will soon need. The processor cannot foresee the order of the rows. */
INLINE void prefetch_rows(const wold_fft_side *column, const double *strip, int64_t k,
                          int direction) {
    k += PREFETCH_AHEAD * direction;
    if (PAIR * column->length <= CACHED_STRIP || k > column->length) return;
    UNROLL for (int l = 0; l < LANES; l++) {
        const double *row = strip + PAIR * column->position[k + l * direction];
        UNROLL for (int c = 0; c < PAIR; c += CACHE_LINE) __builtin_prefetch(row + c);
    }
}

/* The twiddle factors of the rows from k on, where k is a multiple of LANES. */
INLINE wold_roots twiddles_from(const wold_fft_plan *plan, int64_t k) {
    const int64_t coarse_row = k >> plan->fine_shift;
    const int64_t fine_row = k - (coarse_row << plan->fine_shift);
    return (wold_roots){plan->twiddles.coarse + 2 * plan->row.length * coarse_row,
                        plan->twiddles.fine + 2 * plan->row.length * fine_row};
}

/* v w(n)^(k c), for the rows k that `twiddles` is for. */
INLINE pair twiddled(pair v, wold_roots twiddles, int64_t c) {
    if (c == 0) return v;
    pair coarse = splat_pair(twiddles.coarse + 2 * c);
    return times(v, times(coarse, load_pair(twiddles.fine + PAIR * c)));
}

#endif
