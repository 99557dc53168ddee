/* The second half of cycles.h: its matrix, and the elimination of the inner filter's first
 * state. */
#ifndef WOLD_KERNELS_SEASONAL_PRESAMPLE_H
#define WOLD_KERNELS_SEASONAL_PRESAMPLE_H

#include "cycles.h"

#define SYSTEM(i, j) c->system[(i) * system_size(c) + (j)]

/* The row of the system for a column. Those of the constant and of y come last, in that order. */
INLINE int row_of(const cycles *c, int column) {
    return column < c->data_columns ? system_size(c) - 1 - column : column - c->data_columns;
}

INLINE lanes *entry(cycles *c, int i, int j) { return i >= j ? &SYSTEM(i, j) : &SYSTEM(j, i); }

/* m of each column, and V's share from the errors of the last states. */
INLINE void add_predictions(int r, cycles *c, lanes *sums, lanes *errors, lanes *spread) {
    const int period = c->outer.period, order = c->outer.order, ahead = (int)(c->n % period);
    const int64_t cycle = (int64_t)period * r;
    for (int column = 0; column < c->columns; column++) {
        for (int k = 0; k < r; k++) sums[k] = splat(0);
        for (int j = 0, phase = ahead; j < period;
             j++, phase = phase + 1 < period ? phase + 1 : 0) {
            const lanes *state = c->states + column * states_per_column(c) + (int64_t)phase * order;
            for (int i = 0; i < order; i++) {
                for (int k = 0; k < r; k++) sums[k] += state[i] * c->u[i * cycle + j * r + k];
            }
        }
        for (int k = 0; k < r; k++) *entry(c, r + k, row_of(c, column)) += sums[k];
    }
    for (int k = 0; k < r * r; k++) errors[k] = splat(0);
    for (int j = 0; j < period; j++) {
        /* The phases that a last, partial cycle did not reach are one step behind. */
        const lanes *covariance =
            ahead > 0 && ahead + j < period ? c->gains.covariance : c->last_covariance;
        for (int i = 0; i < order; i++) {
            for (int k = 0; k < r; k++) spread[k] = splat(0);
            for (int l = 0; l < order; l++) {
                for (int k = 0; k < r; k++)
                    spread[k] += covariance[i * order + l] * c->u[l * cycle + j * r + k];
            }
            for (int k = 0; k < r; k++) {
                for (int l = 0; l <= k; l++)
                    errors[k * r + l] += spread[k] * c->u[i * cycle + j * r + l];
            }
        }
    }
    for (int k = 0; k < r; k++) {
        for (int l = 0; l <= k; l++) SYSTEM(r + k, r + l) -= errors[k * r + l];
    }
}

INLINE void add_fixed_predictions(int r, cycles *c) {
    lanes sums[LARGEST_FIXED_ORDER], errors[LARGEST_FIXED_ORDER * LARGEST_FIXED_ORDER],
        spread[LARGEST_FIXED_ORDER];
    add_predictions(r, c, sums, errors, spread);
}

/* a(A) in the columns' basis, and V's share from the innovations before the sample. */
static void add_inner_state(cycles *c, lanes *scratch) {
    const factor *inner = &c->inner, *outer = &c->outer;
    const int r = inner->order, q = inner->q;
    lanes *matrix = carve(&scratch, r * r), *drive = carve(&scratch, r);
    for (int k = 0; k < r; k++) {
        drive[k] = inner->sum[k];
        for (int i = 0; i < outer->q; i++)
            drive[k] += outer->ma[i] * c->u[(i + 1) * (int64_t)outer->period * r + k];
    }
    c->sensitivity += stationary_covariance(inner, drive, matrix, scratch);
    for (int k = 0; k < r; k++) {
        for (int l = 0; l <= k; l++) SYSTEM(r + k, r + l) -= matrix[k * r + l];
    }

    /* A unit impulse in v at time t comes from the state that is theta, shifted by t. */
    polynomial_in_power(r, inner->ar, outer->period, 1, outer->ar, outer->p, matrix);
    for (int column = 0; column < r; column++) {
        const int shift = column < q ? r - q + column : column - q;
        for (int k = 0; k < r; k++) {
            lanes sum = matrix[shift * r + k];
            for (int j = 0; column >= q && j < q; j++)
                sum += inner->ma[j] * matrix[(shift + 1 + j) * r + k];
            SYSTEM(r + k, column) += sum;
        }
    }
    if (outer->p > 0) c->log_det -= 2 * log_abs_det(r, matrix, &c->sensitivity);
}

/* Eliminates the first 2 r rows, and leaves the pivots' columns in place. */
static void eliminate(cycles *c, lanes *diagonal) {
    const int r = c->inner.order, size = system_size(c);
    product pivots = empty_product();
    for (int k = 0; k < 2 * r; k++) {
        for (int i = k; k % r == 0 && i < k + r; i++) diagonal[i] = SYSTEM(i, i);
        const lanes inverse = 1 / SYSTEM(k, k);
        multiply(&pivots, k < r ? SYSTEM(k, k) : -SYSTEM(k, k));
        c->sensitivity += diagonal[k] * inverse;
        for (int i = k + 1; i < size; i++) {
            const lanes share = SYSTEM(i, k) * inverse;
            for (int j = k + 1; j <= i; j++) SYSTEM(i, j) -= share * SYSTEM(j, k);
        }
    }
    c->log_det += log_product(pivots);
}

/* After the first value of the series has been taken. */
static void integrate_first_state(cycles *c, lanes *scratch) {
    const int r = c->inner.order, size = system_size(c);
    multiply_errors(c);
    for (int i = 0; i < size * size; i++) c->system[i] = splat(0);
    for (int i = 0; i < c->columns; i++) {
        for (int j = 0; j <= i; j++)
            *entry(c, row_of(c, i), row_of(c, j)) = c->products[i * c->columns + j];
    }
    if (r == 0) return;
    for (int k = 0; k < r; k++) c->u[k] = c->inner.sum[k];
    for (int64_t l = 0; l < states_per_column(c); l++)
        apply_companion(r, c->inner.ar, c->u + l * r, c->u + (l + 1) * r);
    if (c->outer.order > 0) {
        covariance_after_cycle(&c->gains, c->last_covariance);
        if (r == 1) add_fixed_predictions(1, c);
        else if (r == 2) add_fixed_predictions(2, c);
        else if (r == 3) add_fixed_predictions(3, c);
        else if (r == 4) add_fixed_predictions(4, c);
        else if (r == 5) add_fixed_predictions(5, c);
        else add_predictions(r, c, scratch, scratch + 2 * r, scratch + r);
    }
    add_inner_state(c, scratch);
    eliminate(c, scratch);
}

#endif
