/* The sums of steady.h by running the filter over the series: O(n), with no division in the loop,
 *     a[t] = x[t] - sum of ar[j] x[t - 1 - j] - sum of ma[j] a[t - 1 - j].
 *
 * sample->x: n values.   models, scores: models->count of each.
 * scratch: wold_arma_scratch_size bytes.
 *
 * Following the impulse response h beside the filter takes 3 q + 3 multiply-adds a step. But in any
 * block of steps, h and its running sum c are combinations of their values in the first block. So
 * later blocks take only q + 1 products of the output with those, and combine them at their ends.
 *
 * Needs n > p. h is followed for `memory` steps and is 0 after them. */
#ifndef WOLD_KERNELS_PLAIN_FILTER_H
#define WOLD_KERNELS_PLAIN_FILTER_H

#include "steady.h"

typedef struct {
    lanes *ma, *a, *h; /* q each; a and h hold their last values, the newest first */
    lanes *ah, *hh;    /* q each: sums of a[t] h[t - i] and of h[t] h[t - i] */
    lanes c;           /* the running sum of h, which is the output for a constant w of 1 */
    lanes aa, ac, cc;
} filter;

enum { TURN = 4 }; /* steps in one turn of a block's loop */

/* h and c over the first `length` steps, after 2 q zeros. */
typedef struct {
    int64_t length;
    lanes *h, *c;
} first_block;

INLINE void run_with_impulse(int p, int q, const lanes *ar, const double *x, int64_t count,
                             filter *f, const first_block *kept) {
    for (int64_t t = 0; t < count; t++) {
        lanes a = recur(q, f->ma, f->a, ar_filter(p, ar, x + t));
        f->aa += a * a;
        for (int i = 0; i < q; i++) {
            f->ah[i] += a * f->h[i];
            f->hh[i] += f->h[0] * f->h[i];
        }
        f->c += f->h[0];
        f->ac += a * f->c;
        f->cc += f->c * f->c;
        if (kept) {
            kept->h[t] = f->h[0];
            kept->c[t] = f->c;
        }
        recur(q, f->ma, f->h, splat(-0.0));
    }
}

/* Returns the sum of the outputs. */
INLINE lanes run_plain(int p, int q, const lanes *ar, const double *x, int64_t count, filter *f) {
    lanes sum = {0};
    UNROLL_4 for (const double *end = x + count; x < end; x++) {
        LOAD_ANEW(x);
        lanes a = recur(q, f->ma, f->a, ar_filter(p, ar, x));
        f->aa += a * a;
        sum += a;
    }
    return sum;
}

/* with_first[k] = sum of a[t] h[t - k], and then of a[t] c[t], as if t began at 0. */
INLINE void run_block(int p, int q, bool fit_mean, const lanes *ar, const double *x, filter *f,
                      const first_block *first, lanes *with_first) {
    for (int k = 0; k <= q; k++) with_first[k] = splat(0);
    const lanes *h = first->h, *c = first->c;
    for (const double *end = x + first->length; x < end; x += TURN, h += TURN, c += TURN) {
        /* The recursion comes first, since the processor runs the oldest ready instruction. */
        lanes a[TURN];
        UNROLL for (int t = 0; t < TURN; t++) {
            LOAD_ANEW(x);
            a[t] = recur(q, f->ma, f->a, ar_filter(p, ar, x + t));
        }
        UNROLL for (int t = 0; t < TURN; t++) {
            f->aa += a[t] * a[t];
            for (int k = 0; k < q; k++) with_first[k] += a[t] * h[t - k];
            if (fit_mean) with_first[q] += a[t] * c[t];
        }
    }
}

/* H'H and H'c so far telescope from the lag products of h and its last values. */
INLINE void cross_products(int q, const filter *f, lanes *with_h) {
    lanes ch = q > 0 ? 0.5 * (f->c * f->c + f->hh[0]) : splat(0);
    for (int i = 0; i < q; i++) {
        if (i > 0) ch += f->hh[i] - f->c * f->h[i];
        with_h[i * COLUMNS + CONSTANT] = ch;
        for (int j = i; j < q; j++) {
            lanes sum = f->hh[j];
            if (i > 0) sum = with_h[(i - 1) * COLUMNS + j - 1] - f->h[i] * f->h[j];
            with_h[i * COLUMNS + j] = with_h[j * COLUMNS + i] = sum;
        }
    }
}

INLINE lanes dot(int q, const lanes *a, const lanes *b) {
    lanes sum = {0};
    for (int k = 0; k < q; k++) sum += a[k] * b[k];
    return sum;
}

/* A sequence that obeys the recursion of theta is, from any step t on, the sum of carry[k]
 * h[j - k] at t + j. Row i of `carries` becomes that of h[t - i], from the last row. */
INLINE void fill_carries(int q, const lanes *ma, lanes *carries) {
    for (int i = q - 1; i > 0; i--) {
        const lanes *from = carries + i * q;
        for (int k = 0; k < q; k++)
            carries[(i - 1) * q + k] = (k + 1 < q ? from[k + 1] : splat(0)) - ma[k] * from[0];
    }
}

/* Goes on from the end of the first block through `blocks` more. */
INLINE void run_blocks(int p, int q, const wold_sample *sample, const lanes *ar, const double *x,
                       int64_t blocks, filter *f, const first_block *first, lanes *scratch) {
    WORKING_VECTORS(with_first, q + 1, LARGEST_FIXED_Q + 1, scratch);
    lanes *gram = carve(&scratch, q * COLUMNS);
    lanes *leap = carve(&scratch, q * q);
    lanes *carries = carve(&scratch, q * q);
    lanes *of_c = carve(&scratch, q);
    lanes *first_of_c = carve(&scratch, q);
    lanes *next = carve(&scratch, 2 * q);
    const lanes first_cc = f->cc, *h_end = first->h + first->length;
    cross_products(q, f, gram);
    for (int i = 0; i < q; i++) {
        for (int k = 0; k < q; k++) leap[i * q + k] = carry_from(q, f->ma, h_end - k, i);
        carries[(q - 1) * q + i] = leap[i * q + q - 1];
        of_c[i] = first_of_c[i] = carry_from(q, f->ma, first->c + first->length, i);
    }
    fill_carries(q, f->ma, carries);

    for (; blocks > 0; blocks--) {
        if (blocks % 16 == 0 && interrupted(sample->interrupt, 16 * first->length, p + 2 * q))
            break;
        if (sample->fit_mean) run_block(p, q, true, ar, x, f, first, with_first);
        else run_block(p, q, false, ar, x, f, first, with_first);
        x += first->length;

        f->ac += with_first[q] + dot(q, of_c, with_first);
        f->cc += first_cc;
        for (int i = 0; i < q; i++) {
            const lanes *row = gram + i * COLUMNS;
            f->cc += of_c[i] * (2 * row[CONSTANT] + dot(q, row, of_c));
            next[i] = dot(q, row, carries);
        }
        for (int i = 0; i < q; i++) {
            f->ah[i] += dot(q, carries + i * q, with_first);
            f->hh[i] += dot(q, carries + i * q, next);
        }
        for (int i = 0; i < q; i++) {
            next[i] = dot(q, leap + i * q, carries + (q - 1) * q);
            next[q + i] = dot(q, leap + i * q, of_c) + first_of_c[i];
        }
        for (int i = 0; i < q; i++) {
            carries[(q - 1) * q + i] = next[i];
            of_c[i] = next[q + i];
        }
        fill_carries(q, f->ma, carries);
    }
    for (int i = 0; i < q; i++) f->h[i] = carries[i * q];
    f->c = 1 + of_c[0] - f->h[0];
}

INLINE void filter_sums(int p, int q, const wold_sample *sample, int64_t memory, presample *o,
                        steady_sums *sums, lanes *scratch) {
    WORKING_VECTORS(work, 5 * q, 5 * LARGEST_FIXED_Q, scratch);
    filter f = {work, work + q, work + 2 * q, work + 3 * q, work + 4 * q, .c = splat(q == 0)};
    for (int i = 0; i < q; i++) {
        f.ma[i] = o->ma[i];
        f.a[i] = f.ah[i] = f.hh[i] = splat(0);
        f.h[i] = splat(i == 0);
    }

    const double *x = sample->x + p;
    const int64_t count = sample->n - p, responding = q == 0 ? 0 : at_most(memory, count);
    bool combined = false;
    if (q > 0) {
        /* Blocks share out the steps evenly, so that few are left over. */
        const int64_t longest = WOLD_FILTER_BLOCK(q);
        const int64_t fewest = (responding + longest - 1) / longest;
        first_block first = {fewest > 1 ? responding / fewest / TURN * TURN : responding};
        int64_t blocks = responding / first.length;
        first.h = carve(&scratch, 2 * q + longest) + 2 * q;
        first.c = carve(&scratch, 2 * q + longest) + 2 * q;
        for (int t = -2 * q; t < 0; t++) first.h[t] = first.c[t] = splat(0);
        if (interrupted(sample->interrupt, at_most(responding, 16 * longest), p + 2 * q))
            first.length = blocks = 1;
        run_with_impulse(p, q, o->ar, x, first.length, &f, &first);
        int64_t t = first.length;
        /* Combining blocks loses digits as the mean square of h, and faster with more roots. */
        const double largest_squares = (q <= 2 ? 256 : q == 3 ? 64 : 16) * (double)first.length;
        combined = blocks > 1 && all_lanes(f.hh[0] <= largest_squares);
        if (combined) {
            run_blocks(p, q, sample, o->ar, x + t, blocks - 1, &f, &first, scratch);
            t = blocks * first.length;
        }
        for (int64_t steps; t < responding; t += steps) {
            steps = at_most(STEPS_BETWEEN_REPORTS, responding - t);
            if (interrupted(sample->interrupt, steps, p + 4 * q)) break;
            run_with_impulse(p, q, o->ar, x + t, steps, &f, NULL);
        }
    }
    lanes later_sum = {0};
    for (int64_t t = responding, steps; t < count; t += steps) {
        steps = at_most(STEPS_BETWEEN_REPORTS, count - t);
        if (interrupted(sample->interrupt, steps, p + q)) break;
        later_sum += run_plain(p, q, o->ar, x + t, steps, &f);
    }

    cross_products(q, &f, sums->with_h);
    for (int i = 0; i < q; i++) {
        sums->with_h[i * COLUMNS + CONSTANT] *= o->ar_at_one;
        sums->with_h[i * COLUMNS + DATA] = f.ah[i];
    }
    sums->constant_squares =
        o->ar_at_one * o->ar_at_one * (f.cc + (double)(count - responding) * f.c * f.c);
    sums->cross = o->ar_at_one * (f.ac + f.c * later_sum);
    sums->data_squares = f.aa;
    /* Rounding errors pass through 1 / theta(B). Measured against the innovations, they grow as the
     * mean square of h, but level off for a few roots and no blocks. */
    lanes growth = q > 0 ? f.hh[0] / (double)responding : splat(0);
    if (q <= 3 && !combined) growth = choose(growth > 32, splat(32), growth);
    sums->largest_term = f.aa * (1 + growth);
}

#endif
