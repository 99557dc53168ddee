/* Quick ways for the Kalman filter of filter.h over a stretch with no gap and no factor. Each
 * returns where it stopped: at `stop` or a gap, or a few values before. */
#ifndef WOLD_KERNELS_KALMAN_STRETCHES_H
#define WOLD_KERNELS_KALMAN_STRETCHES_H

#include "state.h"

/* With b gone the filter is time-invariant, and a short state fits in registers. */
enum { SHORT_STATE = 4 };
INLINE int64_t run_short_state(int size, int count, const filter *f, const wold_columns *columns,
                               lanes ar_at_one, int64_t t, int64_t stop, lanes *products) {
    lanes ar[SHORT_STATE] = {0}, gain[SHORT_STATE], next[2][SHORT_STATE], sums[3] = {0};
    const lanes weight = 1 / f->g[0];
    const double *x = columns->values[count - 1];
    for (int j = 0; j < size; j++) {
        for (int k = 0; k < f->integrated_ar->count; k++)
            ar[j] += f->integrated_ar->lags[k] == size - j ? f->ar[k] : splat(0);
        gain[j] = weight * f->g[j + 1];
        for (int c = 0; c < count; c++) next[c][j] = f->predictions[c * f->spacing + j];
    }
    for (; t < stop && !isnan(x[t]); t++) {
        lanes errors[2];
        for (int c = 0; c < count; c++) {
            lanes last = ar_at_one * columns->means[c];
            errors[c] = (c == count - 1 ? x[t] : 0) - next[c][0];
            for (int j = 0; j < size; j++) last += ar[j] * next[c][j];
            for (int j = 0; j < size; j++)
                next[c][j] = (j + 1 < size ? next[c][j + 1] : last) + errors[c] * gain[j];
            for (int j = 0; j <= c; j++) sums[c + j] += errors[c] * errors[j];
        }
    }
    for (int c = 0; c < count; c++) {
        for (int j = 0; j < size; j++) f->predictions[c * f->spacing + j] = next[c][j];
        for (int j = 0; j <= c; j++) products[c * count + j] += weight * sums[c + j];
    }
    return t;
}

/* For a short state, and no regressor but the mean. */
static int64_t run_to_gap(const filter *f, const wold_columns *columns, lanes ar_at_one, int64_t t,
                          int64_t stop, lanes *products) {
#define RUN(size)                                                                                  \
    (columns->count == 1 ? run_short_state(size, 1, f, columns, ar_at_one, t, stop, products)      \
                         : run_short_state(size, 2, f, columns, ar_at_one, t, stop, products))
    return f->size == 1 ? RUN(1) : f->size == 2 ? RUN(2) : f->size == 3 ? RUN(3) : RUN(4);
#undef RUN
}

enum { MOST_SWEPT_COLUMNS = 2 };

/* One place of g, b and the predictions. */
typedef struct {
    lanes g, b, predictions[MOST_SWEPT_COLUMNS];
} place;

/* One time step, through which the places of the state pass in order. */
typedef struct {
    lanes partial, weighted[MOST_SWEPT_COLUMNS];
    lanes held; /* the new g of the place before */
} stage;

/* Takes place j + 1 before the step, and returns place j after it. */
INLINE place pass_through(int count, stage *s, place in) {
    place out = {s->held, in.b - s->partial * in.g};
    s->held = in.g - s->partial * in.b;
    for (int c = 0; c < count; c++) out.predictions[c] = in.predictions[c] + s->weighted[c] * in.g;
    return out;
}

INLINE place place_at(int count, const filter *f, int j) {
    place at = {f->g[j], f->b[j]};
    for (int c = 0; c < count; c++) at.predictions[c] = f->predictions[c * f->spacing + j];
    return at;
}

/* A single step is bound by its stores, so this takes several for each sweep through the state. */
INLINE int64_t sweep_columns(int count, const filter *shared, const wold_columns *columns,
                             lanes ar_at_one, int64_t t, int64_t stop, lanes *products,
                             product *variances) {
    const filter own = *shared, *f = &own;
    const int size = f->size, terms = f->integrated_ar->count, *lags = f->integrated_ar->lags;
    const double *x = columns->values[count - 1];
    lanes sums[3] = {0};
    product all = *variances;
    for (; t + STEPS_PER_SWEEP <= stop; t += STEPS_PER_SWEEP) {
        bool gap = false;
        UNROLL for (int i = 0; i < STEPS_PER_SWEEP; i++) gap |= isnan(x[t + i]);
        if (gap) break;

        for (int j = size; j < size + STEPS_PER_SWEEP; j++) {
            place next = {0};
            for (int c = 0; c < count; c++) next.predictions[c] = ar_at_one * columns->means[c];
            for (int k = terms - 1; k >= 0; k--) {
                place earlier = place_at(count, f, j - lags[k]);
                next.g += f->ar[k] * earlier.g;
                next.b += f->ar[k] * earlier.b;
                for (int c = 0; c < count; c++)
                    next.predictions[c] += f->ar[k] * earlier.predictions[c];
            }
            f->g[j] = next.g;
            f->b[j] = next.b;
            for (int c = 0; c < count; c++)
                f->predictions[c * f->spacing + j] = next.predictions[c];
        }

        stage stages[STEPS_PER_SWEEP];
        UNROLL for (int i = 0; i < STEPS_PER_SWEEP; i++) {
            place lead = place_at(count, f, i);
            UNROLL for (int s = 0; s < i; s++) lead = pass_through(count, &stages[s], lead);
            lanes weight = 1 / lead.g, errors[MOST_SWEPT_COLUMNS];
            stages[i].partial = lead.b * weight;
            stages[i].held = lead.g - stages[i].partial * lead.b;
            multiply(&all, lead.g);
            for (int c = 0; c < count; c++) {
                const double *values = columns->values[c];
                errors[c] = (values ? values[t + i] : 0) - lead.predictions[c];
                stages[i].weighted[c] = weight * errors[c];
                for (int j = 0; j <= c; j++) sums[c + j] += stages[i].weighted[c] * errors[j];
            }
        }
        UNROLL_2 for (int j = 0; j < size; j++) {
            place at = place_at(count, f, j + STEPS_PER_SWEEP);
            UNROLL for (int s = 0; s < STEPS_PER_SWEEP; s++) {
                at = pass_through(count, &stages[s], at);
            }
            f->g[j] = at.g;
            f->b[j] = at.b;
            for (int c = 0; c < count; c++) f->predictions[c * f->spacing + j] = at.predictions[c];
        }
    }
    for (int c = 0; c < count; c++) {
        for (int j = 0; j <= c; j++) products[c * count + j] += sums[c + j];
    }
    *variances = all;
    return t;
}

static int64_t sweep(const filter *f, const wold_columns *columns, lanes ar_at_one, int64_t t,
                     int64_t stop, lanes *products, product *variances) {
    return columns->count == 1
               ? sweep_columns(1, f, columns, ar_at_one, t, stop, products, variances)
               : sweep_columns(2, f, columns, ar_at_one, t, stop, products, variances);
}

#endif
