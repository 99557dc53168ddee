/* One factor's filter, (1 - ar[0] B^period - ...) / (1 + ma[0] B^period + ...), with a model in
 * each lane. Each phase of the period has its own state of `order` = max(p, q) predictions:
 *     output = input - state[0],
 *     state[i] = state[i + 1] + (ar[i] + ma[i]) input - ma[i] state[0].
 * So a step costs the same whatever the period. */
#ifndef WOLD_KERNELS_SEASONAL_FILTER_H
#define WOLD_KERNELS_SEASONAL_FILTER_H

#include "kernels/likelihood.h"
#include "seasonal.h"

typedef struct {
    int period, p, q, order;
    lanes *ar, *ma; /* `order` each, padded with zeros */
    lanes *sum;     /* ar + ma, which `restart` sets */
    lanes *state;   /* `order` for each phase */
    int phase;      /* of the next input */
} factor;

/* With zero coefficients and no room for a state. */
INLINE factor new_factor(int period, int p, int q, lanes **scratch) {
    factor f = {period, p, q, p > q ? p : q};
    f.ar = carve(scratch, f.order);
    f.ma = carve(scratch, f.order);
    f.sum = carve(scratch, f.order);
    for (int k = 0; k < f.order; k++) f.ar[k] = f.ma[k] = splat(0);
    return f;
}

INLINE void restart(factor *f) {
    f->phase = 0;
    for (int i = 0; i < f->order; i++) f->sum[i] = f->ar[i] + f->ma[i];
    for (int64_t i = 0; i < (int64_t)f->period * f->order; i++) f->state[i] = splat(0);
}

/* Inputs come from `series`, the same in every lane, or else from `v`. Outputs go to `v`, unless
 * that is NULL. */
typedef struct {
    const double *series;
    lanes *v;
    int step; /* from one input to the next */
} stream;

typedef enum { SERIES_TO_NOWHERE, SERIES_TO_VECTORS, IN_PLACE } route;

enum { LARGEST_FIXED_ORDER = 5 };

INLINE lanes filter_step(int order, const lanes *sum, const lanes *ma, lanes *state, lanes input) {
    const lanes predicted = state[0];
    for (int i = 0; i < order; i++) {
        const lanes moved = i + 1 < order ? state[i + 1] + sum[i] * input : sum[i] * input;
        state[i] = moved - ma[i] * predicted;
    }
    return input - predicted;
}

INLINE void take_input(route way, int order, const lanes *sum, const lanes *ma, lanes *state,
                       stream *s) {
    const lanes output =
        filter_step(order, sum, ma, state, way == IN_PLACE ? *s->v : splat(*s->series));
    if (way != SERIES_TO_NOWHERE) *s->v = output;
    if (way != IN_PLACE) s->series += s->step;
    if (way != SERIES_TO_NOWHERE) s->v += way == IN_PLACE ? s->step : 1;
}

/* With a constant order the coefficients stay in registers, and with a period of 1 the state does
 * too. */
INLINE void run_fixed_order(route way, int order, factor *f, stream s, int64_t count) {
    lanes sum[LARGEST_FIXED_ORDER], ma[LARGEST_FIXED_ORDER], held[LARGEST_FIXED_ORDER];
    for (int i = 0; i < order; i++) {
        sum[i] = f->sum[i];
        ma[i] = f->ma[i];
    }
    if (f->period == 1) {
        for (int i = 0; i < order; i++) held[i] = f->state[i];
        for (int64_t t = 0; t < count; t++) take_input(way, order, sum, ma, held, &s);
        for (int i = 0; i < order; i++) f->state[i] = held[i];
        return;
    }
    while (count > 0) {
        const int steps = (int)at_most(f->period - f->phase, count);
        lanes *state = f->state + (int64_t)f->phase * order;
        UNROLL_2 for (int t = 0; t < steps; t++) {
            take_input(way, order, sum, ma, state + t * order, &s);
        }
        f->phase = f->phase + steps < f->period ? f->phase + steps : 0;
        count -= steps;
    }
}

INLINE void run_any_order(route way, factor *f, stream s, int64_t count) {
    lanes none = {0};
    for (int64_t t = 0; t < count; t++) {
        take_input(way, f->order, f->sum, f->ma,
                   f->order > 0 ? f->state + (int64_t)f->phase * f->order : &none, &s);
        f->phase = f->phase + 1 < f->period ? f->phase + 1 : 0;
    }
}

INLINE void run_filter(route way, factor *f, stream s, int64_t count) {
    if (f->order == 1) run_fixed_order(way, 1, f, s, count);
    else if (f->order == 2) run_fixed_order(way, 2, f, s, count);
    else if (f->order == 3) run_fixed_order(way, 3, f, s, count);
    else if (f->order == 4) run_fixed_order(way, 4, f, s, count);
    else if (f->order == 5) run_fixed_order(way, 5, f, s, count);
    else run_any_order(way, f, s, count);
}

#define SHARED static __attribute__((unused, noinline))

/* Filters `count` values of x, `step` apart, into `out`. If that is NULL only the state
 * moves on. */
SHARED void filter_series(factor *f, const double *x, int step, int64_t count, lanes *out) {
    if (out) run_filter(SERIES_TO_VECTORS, f, (stream){x, out, step}, count);
    else run_filter(SERIES_TO_NOWHERE, f, (stream){x, NULL, step}, count);
}

SHARED void filter_in_place(factor *f, lanes *v, int step, int64_t count) {
    run_filter(IN_PLACE, f, (stream){NULL, v, step}, count);
}

#endif
