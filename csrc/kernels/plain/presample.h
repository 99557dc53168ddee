/* The values before the sample, which every plain path integrates out in the same way.
 *
 * Write x = theta(B) u, with u the AR(p) process. Given u's q values before the sample, x
 * determines the rest of u, whose density is a product of Levinson-Durbin predictions. Integrating
 * those q unknowns out is a least-squares problem with q + 2 columns: the unknowns, a constant for
 * the mean, and the data.
 *
 * After the first p values the innovations obey e[t] = w[t] - sum of theta[j] e[t - j], where
 * w = phi(B) x is a pure moving average with a banded covariance matrix. The part of that sum which
 * earlier innovations contribute to the next q steps is the "carry". */
#ifndef WOLD_KERNELS_PRESAMPLE_H
#define WOLD_KERNELS_PRESAMPLE_H

#include "kernels/likelihood.h"
#include "plain.h"

#define CONSTANT (q)
#define DATA (q + 1)
#define COLUMNS (q + 2)

/* Coefficient k of either polynomial belongs to lag k + 1. */
typedef struct {
    lanes *ar, *ma;
    lanes ar_at_one;  /* phi(1) */
    lanes *precision; /* q: of the unknowns, which the first p values leave uncorrelated */
    lanes *carry;     /* q rows by COLUMNS: the carry's share of each column */
    lanes constant_squares, cross, data_squares; /* weighted, over the values so far */
    product ar_precision; /* determinant of the inverse covariance matrix of p values of u */
    product variances;    /* of the innovations so far */
} presample;

/* One step of the filter 1 / theta(B), whose last q outputs are in `past`, the newest first. The
 * newest comes in last, so that one multiply-add is all that each step waits for. */
INLINE lanes recur(int q, const lanes *ma, lanes *past, lanes input) {
    for (int j = q - 1; j >= 0; j--) {
        input -= ma[j] * past[j];
        past[j] = j > 0 ? past[j - 1] : input;
    }
    return input;
}

/* What the outputs before `next` add to the input of the filter 1 / theta(B), `ahead` steps on. */
INLINE lanes carry_from(int q, const lanes *ma, const lanes *next, int ahead) {
    lanes carry = {0};
    for (int j = ahead; j < q; j++) carry -= ma[j] * next[ahead - 1 - j];
    return carry;
}

/* phi(B) x at *x, from `p` earlier values. */
INLINE lanes ar_filter(int p, const lanes *ar, const double *x) {
    lanes w = splat(*x);
    for (int j = 0; j < p; j++) w -= ar[j] * x[-1 - j];
    return w;
}

INLINE void add_squares(presample *o, lanes constant, lanes data, lanes weight) {
    o->constant_squares += weight * constant * constant;
    o->cross += weight * constant * data;
    o->data_squares += weight * data * data;
}

INLINE void keep_residual(wold_innovations_outputs *outputs, int64_t t, lanes constant, lanes data,
                          lanes weight) {
    if (outputs->variances) outputs->variances[t] = 1 / weight[0];
    if (outputs->residuals) outputs->residuals[t] = data[0] - outputs->mean * constant[0];
}

/* Gentleman's rotations without square roots: takes a weighted row into the unit upper triangle,
 * leaves in the row what the earlier rows did not predict, and returns the weight of that. */
INLINE lanes absorb_row(int q, lanes *precision, lanes *triangle, lanes *row, lanes weight) {
    for (int i = 0; i < q; i++) {
        lanes grown = precision[i] + weight * row[i] * row[i], share = weight / grown;
        lanes gain = share * row[i];
        weight = share * precision[i];
        precision[i] = grown;
        for (int c = i + 1; c < COLUMNS; c++) {
            row[c] -= row[i] * triangle[i * COLUMNS + c];
            triangle[i * COLUMNS + c] += gain * row[c];
        }
    }
    return weight;
}

/* Takes in the first min(p, n) values, for the models from `first` on. With `outputs` it keeps
 * their variances and residuals; without them, n > p. No autocovariance is formed, so nothing
 * cancels as an AR root nears the unit circle. */
INLINE presample integrate_presample(int p, int q, const wold_sample *sample,
                                     const wold_models *models, int first,
                                     wold_innovations_outputs *outputs, lanes **scratch) {
    presample o = {
        .ar_at_one = splat(1), .ar_precision = empty_product(), .variances = empty_product()};
    o.ar = carve(scratch, p);
    o.ma = carve(scratch, q);
    o.precision = carve(scratch, q);
    o.carry = carve(scratch, q * COLUMNS);
    lanes *rest = *scratch;
    lanes *weights = carve(&rest, p + 1);
    lanes *row = carve(&rest, COLUMNS);
    lanes *u = carve(&rest, (p + q) * COLUMNS);
    lanes *triangle = carve(&rest, q * COLUMNS);
    const double *pacf = models->ar_pacf + first;

    for (int j = 0; j < q; j++) o.ma[j] = load(models->ma + j * models->stride + first);
    for (int i = 0; i < q; i++) {
        for (int c = 0; c < COLUMNS; c++) {
            triangle[i * COLUMNS + c] = o.carry[i * COLUMNS + c] = splat(0);
        }
    }
    weights[p] = splat(1);
    for (int t = p - 1; t >= 0; t--) {
        lanes partial = load(pacf + t * models->stride);
        weights[t] = weights[t + 1] * ((1 - partial) * (1 + partial));
        o.ar_at_one *= 1 - partial;
        multiply(&o.ar_precision, weights[t]);
    }

    /* The unknowns are the prediction errors of u's first q values. */
    for (int t = 0; t < p + q; t++) {
        if (outputs && t - q >= sample->n) break;
        if (!__builtin_constant_p(q) && interrupted(sample->interrupt, p + q, q)) break;
        int order = t < p ? t : p;
        for (int c = 0; c < COLUMNS; c++) {
            lanes predicted = {0}, value = splat(c == DATA && t >= q ? sample->x[t - q] : 0);
            for (int j = 0; j < order; j++) predicted += o.ar[j] * u[(t - 1 - j) * COLUMNS + c];
            if (t < q) {
                row[c] = splat(c == t);
                value = row[c] + predicted;
            } else {
                if (c == CONSTANT) value = splat(1);
                for (int j = 0; j < q; j++) value -= o.ma[j] * u[(t - 1 - j) * COLUMNS + c];
                row[c] = value - predicted;
            }
            u[t * COLUMNS + c] = value;
            for (int i = 0; i <= t - p; i++) {
                o.carry[i * COLUMNS + c] -= o.ma[p + q - 1 - t + i] * row[c];
            }
        }
        if (t < q) {
            o.precision[t] = weights[order];
        } else {
            lanes weight = absorb_row(q, o.precision, triangle, row, weights[order]);
            add_squares(&o, row[CONSTANT], row[DATA], weight);
            if (outputs) {
                multiply(&o.variances, 1 / weight);
                keep_residual(outputs, t - q, row[CONSTANT], row[DATA], weight);
            }
        }
        if (t < p) step_up(o.ar, t, load(pacf + t * models->stride));
    }

    /* Change to the unknowns that the triangle made uncorrelated, and centre them. */
    for (int k = 0; k < q; k++) {
        for (int i = 0; i < q; i++) {
            for (int c = i + 1; c < COLUMNS; c++) {
                o.carry[k * COLUMNS + c] -= o.carry[k * COLUMNS + i] * triangle[i * COLUMNS + c];
            }
        }
    }
    return o;
}

/* Estimates the mean by generalised least squares, and writes the scores. */
INLINE void write_plain_scores(const wold_sample *sample, const presample *o, lanes log_det,
                               lanes largest_term, wold_scores *scores, int first) {
    lanes mean = sample->fit_mean ? o->cross / o->constant_squares : splat(0);
    write_scores(sample->n, o->data_squares - mean * o->cross, log_det, largest_term, scores,
                 first);
    store(scores->mean + first, mean);
    store(scores->mean_precision + first, o->constant_squares);
}

/* A recursion's working vectors: local ones, which can live in registers, if q is a
 * small constant. */
#define LARGEST_FIXED_Q 5
#define WORKING_VECTORS(name, count, largest_count, scratch)                                       \
    lanes name##_local[largest_count];                                                             \
    lanes *name = __builtin_constant_p(q) ? name##_local : carve(&scratch, count)

/* Runs BODY(p, q) with q as a constant where it is small. */
#define FIXED_Q(BODY, p, Q)                                                                        \
    case Q:                                                                                        \
        BODY(p, Q);                                                                                \
        break;
#define WITH_FIXED_Q(BODY, p, q)                                                                   \
    switch (q) {                                                                                   \
        FIXED_Q(BODY, p, 0)                                                                        \
        FIXED_Q(BODY, p, 1)                                                                        \
        FIXED_Q(BODY, p, 2)                                                                        \
        FIXED_Q(BODY, p, 3)                                                                        \
        FIXED_Q(BODY, p, 4)                                                                        \
        FIXED_Q(BODY, p, LARGEST_FIXED_Q)                                                          \
    default:                                                                                       \
        BODY(p, q);                                                                                \
    }

#endif
