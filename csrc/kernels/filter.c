/* The sums of steady.h by running the filter over the series: O(n), with no division in the loop.
 *
 * Needs n > p. The impulse response h is followed for `memory` steps and is 0 after them. */
#include "steady.h"

typedef struct {
    lanes *ma, *a, *h; /* q each; a and h hold their last values, the newest first */
    lanes *ah, *hh;    /* q each: sums of a[t] h[t - i] and of h[t] h[t - i] */
    lanes c;           /* the running sum of h, which is the output for a constant w of 1 */
    lanes aa, ac, cc;
} filter;

INLINE void run_with_impulse(int p, int q, bool fit_mean, const lanes *ar, const double *x,
                             int64_t count, filter *f) {
    UNROLL_4 for (int64_t t = 0; t < count; t++) {
        lanes a = recur(q, f->ma, f->a, ar_filter(p, ar, x + t));
        f->aa += a * a;
        for (int i = 0; i < q; i++) {
            f->ah[i] += a * f->h[i];
            f->hh[i] += f->h[0] * f->h[i];
        }
        if (fit_mean) {
            f->c += f->h[0];
            f->ac += a * f->c;
            f->cc += f->c * f->c;
        }
        recur(q, f->ma, f->h, splat(-0.0));
    }
}

/* Returns the sum of the outputs. */
INLINE lanes run_plain(int p, int q, const lanes *ar, const double *x, int64_t count, filter *f) {
    lanes sum = {0};
    UNROLL_4 for (int64_t t = 0; t < count; t++) {
        lanes a = recur(q, f->ma, f->a, ar_filter(p, ar, x + t));
        f->aa += a * a;
        sum += a;
    }
    return sum;
}

INLINE void filter_sums(int p, int q, const wold_sample *sample, int64_t memory, opening *o,
                        steady_sums *sums, lanes *scratch) {
    WORKING_VECTORS(work, 5 * q, 5 * LARGEST_FIXED_Q, scratch);
    filter f = {work, work + q, work + 2 * q, work + 3 * q, work + 4 * q, .c = splat(q == 0)};
    for (int i = 0; i < q; i++) {
        f.ma[i] = o->ma[i];
        f.a[i] = f.ah[i] = f.hh[i] = splat(0);
        f.h[i] = splat(i == 0);
    }

    const double *x = sample->x + p;
    int64_t count = sample->n - p, ringing = q == 0 ? 0 : at_most(memory, count);
    lanes later_sum = {0};
    for (int64_t t = 0, steps; t < count; t += steps) {
        steps = at_most(STEPS_BETWEEN_REPORTS, (t < ringing ? ringing : count) - t);
        if (give_up(sample, steps, p + 4 * q)) break;
        if (q == 0 || t >= ringing) later_sum += run_plain(p, q, o->ar, x + t, steps, &f);
        else if (sample->fit_mean) run_with_impulse(p, q, true, o->ar, x + t, steps, &f);
        else run_with_impulse(p, q, false, o->ar, x + t, steps, &f);
    }

    /* H'H and H'c telescope from the lag products of h and its last values; f.h is one step on. */
    lanes ch = q > 0 ? 0.5 * (f.c * f.c + f.hh[0]) : splat(0);
    for (int i = 0; i < q; i++) {
        if (i > 0) ch += f.hh[i] - f.c * f.h[i];
        sums->with_h[i * COLUMNS + CONSTANT] = o->ar_at_one * ch;
        sums->with_h[i * COLUMNS + DATA] = f.ah[i];
        for (int j = i; j < q; j++) {
            lanes sum = f.hh[j];
            if (i > 0) sum = sums->with_h[(i - 1) * COLUMNS + j - 1] - f.h[i] * f.h[j];
            sums->with_h[i * COLUMNS + j] = sums->with_h[j * COLUMNS + i] = sum;
        }
    }
    sums->constant_squares =
        o->ar_at_one * o->ar_at_one * (f.cc + (double)(count - ringing) * f.c * f.c);
    sums->cross = o->ar_at_one * (f.ac + f.c * later_sum);
    sums->data_squares = sums->largest_term = f.aa;
}

STEADY_KERNEL(score_by_filter, filter_sums)
