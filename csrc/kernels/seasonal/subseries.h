/* A purely seasonal ARMA model makes the values at each phase of its period an independent
 * subseries. This is the Kalman filter that they all share, run backwards in time. With a and c
 * the model's coefficients, and a state of order = max(P, Q) predictions for each phase,
 *     error = value - state[0],   state[i] = state[i + 1] + a[i] state[0] + gain[i] error.
 * The gains and the errors' variance change only from one cycle to the next. */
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
    lanes *covariance, *previous; /* of the state's error, after and before the present cycle */
    lanes *gain;                  /* then 1 / sqrt(variance), which standardises the errors */
    lanes variance;
    bool settled; /* the state is known exactly, so nothing changes any more */
} cycle_gains;

/* v = G v, with G the companion matrix of -c. */
INLINE void follow_ma(int r, const lanes *c, lanes *v, int stride) {
    const lanes lead = v[0];
    for (int i = 0; i < r; i++)
        v[i * stride] = (i + 1 < r ? v[(i + 1) * stride] : splat(0)) - c[i] * lead;
}

INLINE void advance_gains_of_order(int r, cycle_gains *g) {
    lanes *old = g->covariance, *next = g->previous, trace = {0};
    g->covariance = next;
    g->previous = old;
    g->variance = 1 + old[0];
    const lanes weight = 1 / g->variance;
    for (int i = 0; i < r; i++) {
        g->gain[i] = next[i] = next[i * r] = old[i] * weight;
        for (int j = 1; j <= i; j++)
            next[i * r + j] = next[j * r + i] = old[i * r + j] - g->gain[i] * old[j];
        trace += old[i * r + i];
    }
    for (int j = 0; j < r; j++) follow_ma(r, g->model->ma, next + j, r);
    for (int i = 0; i < r; i++) follow_ma(r, g->model->ma, next + i * r, 1);
    follow_ma(r, g->model->ma, g->gain, 1);
    for (int i = 0; i < r; i++) g->gain[i] += g->model->sum[i];
    g->gain[r] = square_root(weight);
    g->settled = all_lanes(trace < 1e-18);
}

/* Sets the gains and the variance for the next cycle. */
SHARED void advance_gains(cycle_gains *g) {
    const int r = g->model->order;
    if (g->settled) return;
    if (r == 1) advance_gains_of_order(1, g);
    else if (r == 2) advance_gains_of_order(2, g);
    else advance_gains_of_order(r, g);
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
    else innovate_of_order(model->order, a, gain, values, step, count, state, errors, spacing);
}

#endif
