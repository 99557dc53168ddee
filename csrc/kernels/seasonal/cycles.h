/* The exact likelihood in O(n) for any period, however few the cycles, and with MA roots on the
 * unit circle too. score.c and solve.c share it.
 *
 * The series is w = (theta / phi)(B) v, an inner ARMA filter of a purely seasonal process v with
 * the polynomials a and c. Given the inner filter's first state x, of r = max(p, q) values,
 *     v = y - H x,
 * where y is the output of phi / theta from a zero start, and H holds the shifts of the impulse
 * response of 1 / theta. So the likelihood is the integral over x of density(v) density(x | v).
 *
 * The first density comes from the filter of subseries.h. That runs backwards, so it ends with
 * predictions of v before the sample, which give the second. With F the companion matrix of phi,
 * A = F^period and u[l] = F^l (ar + ma), x is the sum of u[l] v[-1 - l], and
 *     a(A) x - m(v) is normal with mean 0 and covariance V,
 * where m(v) is the sum of u[l] times the l-th of the last states, and V follows from their
 * errors. Writing <,> for products of standardised errors, and J = a(A) + m(H), the integral is
 * the elimination of the first 2 r rows from
 *     [ <H, H>   J'      <H, y> ]
 *     [ J        -V      m(y)   ]
 *     [ <y, H>   m(y)'   <y, y> ].
 * S is what is left. D is that of the subseries, plus the logarithms of the pivots' sizes, less
 * twice log |det a(A)|. Only the last q columns of H are kept: the others become unit impulses. */
#ifndef WOLD_KERNELS_CYCLES_H
#define WOLD_KERNELS_CYCLES_H

#include "subseries.h"

typedef struct {
    factor inner, outer;
    int64_t n, memory;
    /* The columns are y, then that of a constant if there is one, then those of H. */
    int data_columns, columns;
    lanes *impulse_response; /* delayed by r - q steps: `memory` values, after q zeros */
    lanes *unit_impulse;     /* with r - q zeros on each side */
    lanes *constant;  /* the inner filter's first `memory` outputs; later ones equal the last */
    lanes *states;    /* period times the outer order for each column */
    lanes *errors;    /* rows of `active` standardised errors, not yet multiplied */
    int rows, active; /* columns from `active` on have been 0 so far */
    lanes *products;  /* the lower triangle of <,> */
    cycle_gains gains;
    lanes *last_covariance;     /* of the state's error after the last cycle */
    lanes *kept_gains;          /* if not NULL, room for those of every cycle */
    lanes *u;                   /* r values for each l up to period times the outer order */
    lanes *system;              /* the lower triangle of the matrix above */
    lanes log_det, sensitivity; /* D, and its rounding error in units of DBL_EPSILON */
} cycles;

INLINE int64_t states_per_column(const cycles *c) {
    return (int64_t)c->outer.period * c->outer.order;
}
INLINE int system_size(const cycles *c) { return 2 * c->inner.order + c->data_columns; }

/* Multiplies 1 + sign (c[0] z + ...), of this degree, by a table's polynomial in z^step. With
 * `alone`, every lane takes the model `first`. */
static void multiply_in(lanes *c, int degree, double sign, const double *table, int order, int step,
                        int stride, int first, bool alone) {
    for (int k = degree + order * step; k > 0; k--) {
        for (int j = 1; j <= order && j * step <= k; j++) {
            const double *entry = table + (j - 1) * stride + first;
            const lanes coefficient = alone ? splat(*entry) : load(entry);
            const int below = k - j * step;
            if (below <= degree)
                c[k - 1] += below == 0 ? coefficient : sign * coefficient * c[below - 1];
        }
    }
}

static void load_part(factor *part, bool outer, const wold_products *models,
                      const wold_split *split, int first, bool alone) {
    int p = 0, q = 0;
    for (int f = 0; f < models->factor_count; f++) {
        const wold_factor_table *table = &models->factors[f];
        if (wold_is_outer(split, table->period) != outer) continue;
        const int step = outer ? table->period / split->period : table->period;
        multiply_in(part->ar, p, -1, table->ar, table->p, step, models->stride, first, alone);
        multiply_in(part->ma, q, 1, table->ma, table->q, step, models->stride, first, alone);
        p += table->p * step;
        q += table->q * step;
    }
    for (int i = 0; i < part->order; i++) part->sum[i] = part->ar[i] + part->ma[i];
}

static void make_fixed_columns(cycles *c, lanes **scratch) {
    static const double ZERO = 0, ONE = 1;
    factor *inner = &c->inner;
    const int short_columns = inner->order - inner->q;
    c->unit_impulse = carve(scratch, 2 * short_columns + 1) + short_columns;
    for (int t = -short_columns; t <= short_columns; t++) c->unit_impulse[t] = splat(t == 0);
    if (inner->q > 0) {
        c->impulse_response = carve(scratch, inner->q + c->memory) + inner->q;
        for (int t = -inner->q; t < short_columns; t++) c->impulse_response[t] = splat(0);
        restart(inner);
        inner->state[0] = splat(-1);
        filter_series(inner, &ZERO, 0, c->memory - short_columns,
                      c->impulse_response + short_columns);
    }
    if (c->data_columns > 1) {
        c->constant = carve(scratch, c->memory + 1);
        restart(inner);
        filter_series(inner, &ONE, 0, c->memory + 1, c->constant);
    }
}

/* Makes ready for the models from `first` on or, with `alone`, for that one in every lane. */
static cycles begin_cycles(const wold_products *models, const wold_split *split, int first,
                           bool alone, int64_t n, bool with_constant, lanes **scratch) {
    cycles c = {.n = n, .memory = split->memory, .data_columns = 1 + with_constant};
    c.inner = new_factor(1, split->p, split->q, scratch);
    c.outer =
        new_factor(split->period > 0 ? split->period : INT32_MAX, split->P, split->Q, scratch);
    load_part(&c.inner, false, models, split, first, alone);
    load_part(&c.outer, true, models, split, first, alone);
    const int r = c.inner.order, order = c.outer.order;
    c.inner.state = carve(scratch, r);
    c.columns = c.data_columns + r;
    make_fixed_columns(&c, scratch);
    c.states = carve(scratch, c.columns * states_per_column(&c));
    c.errors = carve(scratch, c.columns * WOLD_FILTER_STEPS);
    c.products = carve(scratch, c.columns * c.columns);
    c.u = carve(scratch, (states_per_column(&c) + 1) * r);
    c.system = carve(scratch, system_size(&c) * system_size(&c));
    c.gains.covariance = carve(scratch, order * order);
    c.gains.change = carve(scratch, order);
    c.gains.with_error = carve(scratch, order);
    c.last_covariance = carve(scratch, order * order);
    c.gains.gain = carve(scratch, order + 1);
    return c;
}

/* Before the last value of the series. */
static void restart_cycles(cycles *c, lanes *scratch) {
    for (int64_t i = 0; i < c->columns * states_per_column(c); i++) c->states[i] = splat(0);
    for (int i = 0; i < c->columns * c->columns; i++) c->products[i] = splat(0);
    c->rows = c->active = 0;
    c->gains.model = &c->outer;
    c->gains.begun = false;
    c->gains.settled = c->outer.order == 0;
    c->gains.variance = c->gains.gain[c->outer.order] = splat(1);
    c->sensitivity = (double)states_per_column(c) *
                     stationary_covariance(&c->outer, c->outer.sum, c->gains.covariance, scratch);
    c->log_det = splat(0);
}

/* Adds the products of column i with `width` columns from j on. */
INLINE void add_products(cycles *c, int i, int j, int width) {
    lanes sums[2][4] = {0};
    const lanes *row = c->errors;
    for (int t = 0; t < c->rows; t += 2) {
        UNROLL for (int half = 0; half < 2; half++, row += c->active) {
            for (int k = 0; k < width; k++) sums[half][k] += row[i] * row[j + k];
        }
    }
    for (int k = 0; k < width; k++) c->products[i * c->columns + j + k] += sums[0][k] + sums[1][k];
}

static void multiply_errors(cycles *c) {
    for (int i = 0; i < c->active && c->rows % 2; i++)
        c->errors[c->rows * c->active + i] = splat(0);
    for (int i = 0; i < c->active; i++) {
        for (int j = 0; j <= i; j += 4) {
            if (j == i) add_products(c, i, j, 1);
            else if (j + 1 == i) add_products(c, i, j, 2);
            else if (j + 2 == i) add_products(c, i, j, 3);
            else add_products(c, i, j, 4);
        }
    }
    c->rows = 0;
}

/* Column `column` at time t, other than y. `step` becomes the way to the value before. */
INLINE const lanes *fixed_column_at(const cycles *c, int column, int64_t t, int *step) {
    const int shift = column - c->data_columns;
    *step = shift < 0 && t >= c->memory ? 0 : -1;
    if (shift < 0) return c->constant + at_most(c->memory, t);
    return shift < c->inner.q ? c->impulse_response + (t - shift)
                              : c->unit_impulse + (t - (shift - c->inner.q));
}

static void begin_cycle(cycles *c, int64_t end, product *variances) {
    const int64_t period = c->outer.period;
    advance_gains(&c->gains);
    if (end >= period) multiply(variances, c->gains.variance);
    else c->log_det += (double)end * logarithm(c->gains.variance);
    const int width = c->outer.order + 1;
    for (int i = 0; c->kept_gains && i < width; i++)
        c->kept_gains[(c->n - end) / period * width + i] = c->gains.gain[i];
}

/* Takes the times from end - 1 down to `from`, with y[t - from] at time t. False if it was
 * interrupted. */
static bool take_window(cycles *c, wold_interrupt interrupt, const lanes *y, int64_t from,
                        int64_t end) {
    const int period = c->outer.period, order = c->outer.order;
    const int short_columns = c->inner.order - c->inner.q;
    int phase = (int)((c->n - end) % period);
    product variances = empty_product();
    while (end > from) {
        /* A stretch lies within one cycle, and no column starts inside it. */
        const int active = c->data_columns + (end <= c->memory ? c->inner.q : 0) +
                           (end <= short_columns ? short_columns : 0);
        const int64_t change = end > c->memory       ? c->memory
                               : end > short_columns ? short_columns
                                                     : 0;
        if (active != c->active || c->rows == WOLD_FILTER_STEPS) {
            if (interrupted(interrupt, c->rows, active * (2 * order + active) + order * order))
                return false;
            multiply_errors(c);
            c->active = active;
        }
        const int count = (int)at_most(at_most(period - phase, WOLD_FILTER_STEPS - c->rows),
                                       end - (from > change ? from : change));
        if (phase == 0) begin_cycle(c, end, &variances);
        for (int column = 0; column < active; column++) {
            int step = -1;
            const lanes *values =
                column == 0 ? y + (end - 1 - from) : fixed_column_at(c, column, end - 1, &step);
            innovate(&c->outer, c->gains.gain, values, step, count,
                     c->states + column * states_per_column(c) + (int64_t)phase * order,
                     c->errors + c->rows * active + column, active);
        }
        c->rows += count;
        end -= count;
        phase = count < period - phase ? phase + count : 0;
    }
    c->log_det += (double)period * log_product(variances);
    return true;
}

/* The phase of v[-1 - j], for j below the period. */
INLINE int phase_before(const cycles *c, int j) {
    const int phase = (int)(c->n % c->outer.period) + j;
    return phase < c->outer.period ? phase : phase - c->outer.period;
}

#endif
