/* Multiplies columns by the inverse covariance matrix of one model, with a column in each lane.
 * The result is half the gradient of the S of cycles.h, so it comes from running those steps in
 * reverse.
 *
 * columns: `count` of n > max(p, q) values, which are overwritten.
 * index: which of `models`.
 * scores: entry `index` gets log_det and its error; `squares` gets how many times larger the
 * terms of any column's S were than S itself.   scratch: wold_cycles_scratch_vectors +
 * wold_solve_extra_vectors. */
#include "presample.h"

/* The first 2 r unknowns of the eliminated system, for y. */
static void substitute_back(const cycles *c, lanes *solution) {
    const int unknowns = 2 * c->inner.order;
    for (int k = unknowns - 1; k >= 0; k--) {
        lanes sum = SYSTEM(unknowns, k);
        for (int j = k + 1; j < unknowns; j++) sum -= SYSTEM(j, k) * solution[j];
        solution[k] = sum / SYSTEM(k, k);
    }
}

/* Turns y into v = y - H x, and that into its standardised errors. */
static void standardise(cycles *c, const lanes *first_state, lanes *y) {
    const int period = c->outer.period, width = c->outer.order + 1, q = c->inner.q;
    for (int k = 0; k < q; k++) {
        for (int64_t t = 0; t < c->memory; t++) y[t] -= first_state[k] * c->impulse_response[t - k];
    }
    for (int k = q; k < c->inner.order; k++) y[k - q] -= first_state[k];
    for (int64_t i = 0; i < states_per_column(c); i++) c->states[i] = splat(0);
    const lanes *gain = c->kept_gains;
    for (int64_t end = c->n; end > 0; end -= period, gain += width)
        innovate(&c->outer, gain, y + end - 1, -1, (int)at_most(period, end), c->states,
                 y + end - 1, -1);
}

/* The reverse of `innovate`, for one cycle. `states` hold the gradient with respect to
 * the states. */
INLINE void reverse_cycle(int order, const lanes *a, const lanes *gain, int count, lanes *states,
                          lanes *last) {
    for (int phase = 0; phase < count; phase++, states += order) {
        lanes of_error = gain[order] * last[-phase], of_prediction = {0};
        for (int i = order - 1; i >= 0; i--) {
            of_error += gain[i] * states[i];
            of_prediction += a[i] * states[i];
            if (i + 1 < order) states[i + 1] = states[i];
        }
        if (order > 0) states[0] = of_prediction - of_error;
        last[-phase] = of_error;
    }
}

/* Turns the standardised errors into the gradient with respect to y. */
static void reverse_cycles(cycles *c, const lanes *multipliers, lanes *y) {
    const int period = c->outer.period, order = c->outer.order, r = c->inner.order;
    for (int i = 0; i < order; i++) {
        for (int j = 0; j < period; j++) {
            lanes sum = {0};
            for (int k = 0; k < r; k++)
                sum -= multipliers[k] * c->u[((int64_t)i * period + j) * r + k];
            c->states[(int64_t)phase_before(c, j) * order + i] = sum;
        }
    }
    for (int64_t cycle = (c->n - 1) / period; cycle >= 0; cycle--) {
        const int64_t end = c->n - cycle * period;
        const int count = (int)at_most(period, end);
        const lanes *gain = c->kept_gains + cycle * (order + 1);
        if (order == 1) reverse_cycle(1, c->outer.ar, gain, count, c->states, y + end - 1);
        else reverse_cycle(order, c->outer.ar, gain, count, c->states, y + end - 1);
    }
}

/* Between `count` columns and the lanes of y, by square tiles. Spare lanes repeat the
 * last column. */
INLINE void move_columns(bool into_lanes, double *const *columns, int count, int64_t n, lanes *y) {
    double *column[LANES];
    for (int l = 0; l < LANES; l++) column[l] = columns[l < count ? l : count - 1];
    int64_t t = 0;
    for (; t + LANES <= n; t += LANES) {
        lanes tile[LANES];
        UNROLL for (int l = 0; l < LANES; l++) tile[l] =
            into_lanes ? load(column[l] + t) : y[t + l];
        transpose(tile);
        UNROLL for (int l = 0; l < LANES; l++) {
            if (into_lanes) y[t + l] = tile[l];
            else store(column[l] + t, tile[l]);
        }
    }
    for (; t < n; t++) {
        for (int l = 0; l < LANES; l++) {
            if (into_lanes) y[t][l] = column[l][t];
            else column[l][t] = y[t][l];
        }
    }
}

void KERNEL(solve_by_cycles)(wold_interrupt interrupt, const wold_products *models, int index,
                             const wold_split *split, double *const *columns, int count, int64_t n,
                             wold_scores *scores, void *space) {
    lanes *scratch = space;
    cycles state = begin_cycles(models, split, index, true, n, false, &scratch), *c = &state;
    lanes *y = carve(&scratch, n), *solution = carve(&scratch, 2 * c->inner.order), loss = splat(1);
    c->kept_gains = carve(&scratch, wold_solve_extra_vectors(split, n) - n);
    for (int first = 0; first < count; first += LANES) {
        move_columns(true, columns + first, count - first, n, y);
        restart(&c->inner);
        filter_in_place(&c->inner, y, 1, n);
        restart_cycles(c, scratch);
        if (!take_window(c, interrupt, y, 0, n)) return;
        integrate_first_state(c, scratch);
        loss = larger(c->products[0] /
                          (magnitude(SYSTEM(row_of(c, 0), row_of(c, 0))) + WOLD_SQUARES_FLOOR),
                      loss);

        substitute_back(c, solution);
        standardise(c, solution, y);
        reverse_cycles(c, solution + c->inner.order, y);
        restart(&c->inner);
        filter_in_place(&c->inner, y + n - 1, -1, n);
        move_columns(false, columns + first, count - first, n, y);
    }
    scores->log_det[index] = c->log_det[0];
    scores->error[index] = 4 * DBL_EPSILON * c->sensitivity[0];
    scores->squares[index] = largest_lane(loss);
}
