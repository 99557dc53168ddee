/* A purely seasonal ARMA model makes the values at each phase of its period an independent
 * subseries. This is the Kalman filter that they all share, run backwards in time. With a and c
 * the model's coefficients, and a state of order = max(P, Q) predictions for each phase,
 *     error = value - state[0],   state[i] = state[i + 1] + a[i] state[0] + gain[i] error.
 * The gains and the errors' variance change only from one cycle to the next. They follow from the
 * Chandrasekhar recursions, since each cycle changes the state's covariance matrix by one outer
 * product. */
#ifndef WOLD_KERNELS_SUBSERIES_H
#define WOLD_KERNELS_SUBSERIES_H

#include "companion.h"

/* The covariance matrix of the sum over j of F^j drive e[j], for white noise e and the companion
 * matrix F of f->ar. That sum is a combination of the last `order` values of the autoregression,
 * whose variance is returned. */
SHARED lanes stationary_covariance(const factor *f, const lanes *drive, lanes *covariance,
                                   lanes *scratch) {
    const int r = f->order;
    if (r == 0) return splat(0);
    lanes *shares = carve(&scratch, r * r), *gamma = carve(&scratch, r + 1),
          *work = carve(&scratch, r);
    for (int k = 0; k < f->p; k++) work[k] = f->ar[k];
    ar_autocovariances(NULL, f->p, work, r + 1, gamma);
    for (int i = 0; i < r; i++) shares[i] = drive[i];
    for (int k = 1; k < r; k++) {
        apply_companion(r, f->ar, shares + (k - 1) * r, shares + k * r);
        for (int i = 0; i < r; i++) shares[k * r + i] -= f->ar[k - 1] * drive[i];
    }
    for (int i = 0; i < r; i++) {
        for (int k = 0; k < r; k++) {
            lanes sum = {0};
            for (int l = 0; l < r; l++) sum += gamma[distance(k - l)] * shares[l * r + i];
            work[k] = sum;
        }
        for (int j = 0; j <= i; j++) {
            lanes sum = {0};
            for (int k = 0; k < r; k++) sum += work[k] * shares[k * r + j];
            covariance[i * r + j] = covariance[j * r + i] = sum;
        }
    }
    return gamma[0];
}

typedef struct {
    const factor *model;
    lanes *gain; /* of the present cycle; then 1 / sqrt(variance), which standardises the errors */
    lanes variance;
    lanes *covariance; /* of the state's error before the present cycle; only its lower triangle
                          moves on */
    lanes
        *change; /* the present cycle takes its outer product over the variance off `covariance` */
    lanes *with_error; /* the next state's covariance with the error: the gain times the variance */
    bool begun, settled; /* settled: `change` has vanished */
} cycle_gains;

INLINE void advance_gains_of_order(int r, cycle_gains *g) {
    lanes *change = g->change, *with_error = g->with_error, size = {0};
    if (g->begun) {
        const lanes weight = g->gain[r] * g->gain[r], partial = change[0] * weight;
        for (int i = 0; i < r; i++) {
            const lanes share = change[i] * weight;
            for (int j = 0; j <= i; j++) g->covariance[i * r + j] -= share * change[j];
        }
        g->variance -= partial * change[0];
        apply_companion(r, g->model->ar, change, change);
        for (int i = 0; i < r; i++) {
            const lanes old = with_error[i];
            with_error[i] -= partial * change[i];
            change[i] -= partial * old;
        }
    } else {
        g->variance = 1 + g->covariance[0];
        apply_companion(r, g->model->ar, g->covariance, with_error);
        for (int i = 0; i < r; i++) {
            with_error[i] += g->model->sum[i];
            change[i] = with_error[i];
        }
    }
    const lanes weight = 1 / g->variance;
    for (int i = 0; i < r; i++) {
        g->gain[i] = with_error[i] * weight;
        size += change[i] * change[i];
    }
    g->gain[r] = square_root(weight);
    g->begun = true;
    g->settled = all_lanes(size < 1e-22);
}

/* Sets the gains and the variance for the next cycle. */
SHARED void advance_gains(cycle_gains *g) {
    const int r = g->model->order;
    if (g->settled) return;
    if (r == 1) advance_gains_of_order(1, g);
    else if (r == 2) advance_gains_of_order(2, g);
    else advance_gains_of_order(r, g);
}

/* Fills in both triangles of `covariance`, and puts in `after` what the present cycle makes
 * of it. */
SHARED void covariance_after_cycle(cycle_gains *g, lanes *after) {
    const int r = g->model->order;
    for (int i = 0; i < r; i++) {
        const lanes share = g->change[i] / g->variance;
        for (int j = 0; j <= i; j++) {
            g->covariance[j * r + i] = g->covariance[i * r + j];
            after[i * r + j] = after[j * r + i] = g->covariance[i * r + j] - share * g->change[j];
        }
    }
}

INLINE void innovate_of_order(int r, const lanes *a, const lanes *gain, const lanes *values,
                              int step, int count, lanes *state, lanes *errors, int spacing) {
    for (int t = 0; t < count; t++, state += r) {
        const lanes predicted = r > 0 ? state[0] : splat(0), error = values[t * step] - predicted;
        for (int i = 0; i < r; i++) {
            const lanes moved = i + 1 < r ? state[i + 1] + a[i] * predicted : a[i] * predicted;
            state[i] = moved + gain[i] * error;
        }
        errors[t * spacing] = error * gain[r];
    }
}

/* A long state is mostly that of an MA part. Four phases at a time share each load of a gain, and
 * the AR coefficients past the first `p`, which are 0, are left out. Returns how many values it
 * took. */
INLINE int innovate_long_state(int r, int p, const lanes *a, const lanes *gain, const lanes *values,
                               int step, int count, lanes *state, lanes *errors, int spacing) {
    enum { TOGETHER = 4 };
    int t = 0;
    for (; t + TOGETHER <= count; t += TOGETHER, state += TOGETHER * r) {
        lanes predicted[TOGETHER], error[TOGETHER];
        UNROLL for (int k = 0; k < TOGETHER; k++) {
            predicted[k] = state[k * r];
            error[k] = values[(t + k) * step] - predicted[k];
            errors[(t + k) * spacing] = error[k] * gain[r];
        }
        int i = 0;
        for (; i < p && i + 1 < r; i++) {
            const lanes own = a[i], share = gain[i];
            UNROLL for (int k = 0; k < TOGETHER; k++) {
                state[k * r + i] = state[k * r + i + 1] + own * predicted[k] + share * error[k];
            }
        }
        for (; i + 1 < r; i++) {
            const lanes share = gain[i];
            UNROLL for (int k = 0; k < TOGETHER; k++) {
                state[k * r + i] = state[k * r + i + 1] + share * error[k];
            }
        }
        const lanes own = a[i], share = gain[i];
        UNROLL for (int k = 0; k < TOGETHER; k++) {
            state[k * r + i] = own * predicted[k] + share * error[k];
        }
    }
    return t;
}

/* Takes `count` values of one cycle, `step` apart, whose phases' states begin at `state`. Writes
 * their standardised errors `spacing` apart. */
SHARED void innovate(const factor *model, const lanes *gain, const lanes *values, int step,
                     int count, lanes *state, lanes *errors, int spacing) {
    const lanes *a = model->ar;
    if (model->order == 0)
        innovate_of_order(0, a, (lanes[]){gain[0]}, values, step, count, state, errors, spacing);
    else if (model->order == 1)
        innovate_of_order(1, (lanes[]){a[0]}, (lanes[]){gain[0], gain[1]}, values, step, count,
                          state, errors, spacing);
    else if (model->order == 2)
        innovate_of_order(2, (lanes[]){a[0], a[1]}, (lanes[]){gain[0], gain[1], gain[2]}, values,
                          step, count, state, errors, spacing);
    else {
        const int r = model->order;
        const int t =
            innovate_long_state(r, model->p, a, gain, values, step, count, state, errors, spacing);
        if (t < count)
            innovate_of_order(r, a, gain, values + t * step, step, count - t, state + t * r,
                              errors + t * spacing, spacing);
    }
}

#endif
