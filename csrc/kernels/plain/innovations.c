/* The likelihood by the banded innovations recursion (Boshnakov; Ansley): O(n q^2), for any MA
 * roots.
 *
 * This is the Cholesky factorisation of the banded covariance matrix of w = phi(B) x, in the form
 * that updates the q by q covariance P of the carry s:
 *     innovation = w[t] + s[0],   variance = 1 + P[0, 0],
 * then condition s on the innovation and move it one step along the filter 1 / theta(B).
 * S is the sum of innovation^2 / variance, and D the sum of log variance.
 *
 * sample->x: n values.   models, scores: models->count of each.
 * outputs: for the first model, or NULL.   scratch: wold_arma_scratch_size bytes. */
#include "presample.h"

typedef struct {
    lanes *ma, *data, *constant; /* q each: the expected carry for the data and for a constant */
    lanes *cov, *gain;           /* q by q, and q */
    lanes weight;                /* 1 / variance */
} recursion;

#define COV(i, j) r->cov[(i) * q + (j)]

INLINE void shift_along(int q, const lanes *ma, lanes *carry, int stride, lanes innovation) {
    for (int i = 0; i < q; i++) {
        carry[i * stride] = (i + 1 < q ? carry[(i + 1) * stride] : splat(0)) - ma[i] * innovation;
    }
}

/* Sets this step's gain and weight, moves P on, and returns this step's variance. */
INLINE lanes advance_covariance(int q, recursion *r) {
    if (q == 0) return splat(1);
    lanes variance = 1 + COV(0, 0);
    r->weight = 1 / variance;
    for (int i = 0; i < q; i++) r->gain[i] = COV(0, i) * r->weight;
    for (int i = q - 1; i >= 0; i--) {
        for (int j = q - 1; j >= i; j--) {
            COV(j, i) = COV(i, j) = i == 0 ? r->gain[j] : COV(i, j) - r->gain[i] * COV(0, j);
        }
    }
    for (int j = 0; j < q; j++) shift_along(q, r->ma, &COV(0, j), q, COV(0, j));
    for (int i = 0; i < q; i++) shift_along(q, r->ma, &COV(i, 0), 1, COV(i, 0));
    for (int i = 0; i < q; i++) {
        r->gain[i] = r->ma[i] * r->weight + (i + 1 < q ? r->gain[i + 1] : splat(0));
    }
    return variance;
}

INLINE lanes innovate(int q, const recursion *r, lanes *carry, lanes w) {
    lanes innovation = q > 0 ? w + carry[0] : w;
    shift_along(q, r->gain, carry, 1, innovation);
    return innovation;
}

INLINE void take_value(int p, int q, const recursion *r, presample *o, const double *x, int64_t t,
                       wold_innovations_outputs *outputs) {
    lanes data = innovate(q, r, r->data, ar_filter(p, o->ar, x + t));
    lanes constant = innovate(q, r, r->constant, o->ar_at_one);
    add_squares(o, constant, data, r->weight);
    keep_residual(outputs, t, constant, data, r->weight);
}

INLINE lanes total_variance(int q, const recursion *r) {
    lanes total = {0};
    for (int i = 0; i < q; i++) total += COV(i, i);
    return total;
}

INLINE void run(int p, int q, const wold_sample *sample, const wold_models *models, int first,
                wold_innovations_outputs *outputs, wold_scores *scores, lanes *scratch) {
    presample o = integrate_presample(p, q, sample, models, first, outputs, &scratch);
    WORKING_VECTORS(work, q * (q + 4), LARGEST_FIXED_Q * (LARGEST_FIXED_Q + 4), scratch);
    recursion state = {work, work + q, work + 2 * q, work + 4 * q, work + 3 * q, splat(1)};
    recursion *r = &state;
    for (int i = 0; i < q; i++) {
        r->ma[i] = r->gain[i] = o.ma[i];
        r->data[i] = o.carry[i * COLUMNS + DATA];
        r->constant[i] = o.carry[i * COLUMNS + CONSTANT];
        for (int j = 0; j < q; j++) {
            COV(i, j) = splat(0);
            for (int k = 0; k < q; k++) {
                COV(i, j) += o.carry[i * COLUMNS + k] * o.carry[j * COLUMNS + k] / o.precision[k];
            }
        }
    }

    /* Once P has stopped changing, what is left is a fixed filter. */
    enum { STRETCH = 16 };
    lanes variance = splat(1);
    bool settled = false;
    int64_t t = p;
    while (t < sample->n && !settled && !interrupted(sample->interrupt, STRETCH, p + 3 * q * q)) {
        lanes before = total_variance(q, r);
        for (int64_t stop = at_most(sample->n, t + STRETCH); t < stop; t++) {
            variance = advance_covariance(q, r);
            multiply(&o.variances, variance);
            take_value(p, q, r, &o, sample->x, t, outputs);
        }
        lanes after = total_variance(q, r);
        settled = all_lanes(magnitude(after - before) <= DBL_EPSILON * (after + 1e-3));
    }
    lanes log_det = log_product(o.variances) + (double)(sample->n - t) * logarithm(variance);
    while (t < sample->n) {
        int64_t stop = at_most(sample->n, t + STEPS_BETWEEN_REPORTS);
        if (interrupted(sample->interrupt, stop - t, p + 2 * q)) break;
        for (; t < stop; t++) take_value(p, q, r, &o, sample->x, t, outputs);
    }

    write_plain_scores(sample, &o, log_det, o.data_squares, scores, first);
    for (int i = 0; i < q; i++) {
        if (outputs->carry) outputs->carry[i] = r->data[i][0] - outputs->mean * r->constant[i][0];
        for (int j = 0; j < q; j++) {
            if (outputs->carry_cov) outputs->carry_cov[i * q + j] = COV(i, j)[0];
        }
    }
}

void KERNEL(score_by_innovations)(const wold_sample *sample, const wold_models *models,
                                  wold_innovations_outputs *outputs, wold_scores *scores,
                                  void *scratch) {
    wold_innovations_outputs none = {0};
    for (int first = 0; first < models->count; first += LANES) {
#define RUN(p, q)                                                                                  \
    run(p, q, sample, models, first, outputs &&first == 0 ? outputs : &none, scores, scratch)
        WITH_FIXED_Q(RUN, models->p, models->q)
    }
}
