/* The exact likelihood of any ARIMA model, with regressors and gaps, by a Kalman filter whose state
 * is the next `size` values of the series. With v[t] the prediction errors and F[t] their
 * variances,
 *     S = sum of v[t]^2 / F[t] after regression on the other columns,   D = sum of log F[t].
 * D is infinite if the gaps leave the start of the differences unknown.
 *
 * columns: `count` columns of n values.   models: models->count of them, a vector at a time.
 * start: the state before the first value.   scores: an entry for each model.
 * outputs: for the first model, or NULL.   scratch: wold_kalman_scratch_vectors vectors.
 *
 * The state's covariance matrix is never formed. Its first column g follows from the Chandrasekhar
 * recursions (Morf, Sidhu and Kailath), which here are Schur's algorithm:
 *     partial = b[0] / g[0],   g[j] -= partial b[j],   b[j] = b[j + 1] - partial g[j + 1].
 * So a step costs O(size) for each column and for each recent gap (gaps.h). */
#ifndef WOLD_KERNELS_KALMAN_FILTER_H
#define WOLD_KERNELS_KALMAN_FILTER_H

#include "gaps.h"
#include "stretches.h"

/* Starts g and b from the autocovariances of the differences, summed up again as the series is.
 * Their rounding error is relative to `largest_term`. False if it was interrupted. */
static bool start_stationary(wold_interrupt interrupt, filter *f, const wold_expanded *models,
                             int first, lanes *largest_term, lanes *scratch) {
    const wold_sparse *ar = &models->ar, *ma = &models->ma, *differences = &models->differences;
    const int stride = models->stride, count = f->length + ma->degree;
    lanes *of_u = carve(&scratch, count);
    lanes *dense = carve(&scratch, ar->degree);
    for (int j = 0; j < ar->degree; j++) dense[j] = splat(0);
    for (int k = 0; k < ar->count; k++) dense[ar->lags[k] - 1] += term(ar, k, stride, first);
    if (!ar_autocovariances(&interrupt, ar->degree, dense, count, of_u)) return false;

    for (int j = 0; j < f->length; j++) f->g[j] = splat(0);
    for (int k = -1, pairs = 0; k < ma->count; k++) {
        for (int l = -1; l < ma->count; l++) {
            if (++pairs % 64 == 0 && interrupted(interrupt, 8 * f->length, 0)) return false;
            lanes weight = k < 0 ? splat(1) : term(ma, k, stride, first);
            if (l >= 0) weight *= term(ma, l, stride, first);
            int shift = (k < 0 ? 0 : ma->lags[k]) - (l < 0 ? 0 : ma->lags[l]);
            for (int j = 0; j < f->length; j++) f->g[j] += weight * of_u[distance(j + shift)];
        }
    }
    for (int j = 0; j < f->size; j++) f->b[j] = f->g[j + 1];
    for (int j = 0; j < f->size; j++) {
        for (int k = 0; k < differences->count; k++) {
            int from = j - differences->lags[k];
            if (from < 0) continue;
            f->g[j] += term(differences, k, stride, first) * f->g[from];
            f->b[j] += term(differences, k, stride, first) * f->b[from];
        }
    }
    *largest_term = larger(magnitude(of_u[0]), f->g[0]);
    return true;
}

INLINE void advance_generators(int size, filter *f, lanes inverse_variance) {
    lanes *g = f->g, *b = f->b, partial = b[0] * inverse_variance;
    extend(size, f, b, splat(0));
    int j = 0;
    FOR_WHOLE_REGISTERS (j, size) {
        const places moved = PLACES(b + j + 1) - partial[0] * PLACES(g + j + 1);
        PLACES(g + j) -= partial[0] * PLACES(b + j);
        PLACES(b + j) = moved;
    }
    lanes next_b = b[j], next_g = g[j];
    for (; j < size; j++) {
        g[j] = next_g - partial * next_b;
        next_b = b[j + 1];
        next_g = g[j + 1];
        b[j] = next_b - partial * next_g;
    }
}

static void splat_values(lanes *to, const double *from, int count) {
    for (int j = 0; j < count; j++) to[j] = splat(from[j]);
}

static void first_lanes(double *to, const lanes *from, int count) {
    for (int j = 0; j < count; j++) to[j] = from ? from[j][0] : 0;
}

static void write_end(wold_interrupt interrupt, filter *f, const lanes *predictions,
                      wold_kalman_state *end) {
    const int size = f->size;
    drop_what_has_vanished(f);
    if (f->rank - f->diffuse > size) merge_factors(interrupt, f);
    end->diffuse = f->diffuse;
    first_lanes(end->predictions, predictions, size);
    first_lanes(end->generators, f->g, size);
    first_lanes(end->generators + size, f->b, size);
    for (int c = 0; c < end->room; c++) {
        first_lanes(end->factors + (int64_t)c * size, c < f->rank ? FACTOR(c) : NULL, size);
    }
}

/* What is left of the last column after regression on the others. */
static lanes residual_squares(wold_interrupt interrupt, lanes *products, int count) {
    for (int k = 0; k + 1 < count; k++) {
        if (k % 16 == 15 && interrupted(interrupt, count * count, 0)) break;
        lanes inverse = 1 / products[k * count + k];
        for (int i = k + 1; i < count; i++) {
            lanes factor = products[i * count + k] * inverse;
            for (int j = k + 1; j <= i; j++)
                products[i * count + j] -= factor * products[j * count + k];
        }
    }
    return products[count * count - 1];
}

/* A pass over the columns: where it is, and what it has summed. */
typedef struct {
    wold_interrupt interrupt;
    const wold_columns *columns;
    int room;          /* for factors */
    lanes ar_at_one;   /* turns a column's mean into its intercept */
    int64_t t;         /* the next value */
    int64_t tidied_at; /* when vanished factors were last dropped */
    int64_t observed;
    bool stale;        /* g has changed since it was extended and inverted */
    lanes inverse_own; /* 1 / g[0] */
    lanes *errors;     /* of each column's prediction, at this value */
    lanes *products;   /* of those errors, weighted and summed: a lower triangle */
    product variances; /* of the errors, but for the steady stretches */
    lanes steady_log_det;
} pass;

enum { STEPS_BETWEEN_TIDYING = 16, LONGEST_SWEEP = 128 };

INLINE void load_state(filter *f, const wold_expanded *models, int first,
                       const wold_kalman_state *start, int columns, lanes **scratch) {
    f->ar = carve(scratch, models->integrated_ar.count);
    f->g = carve(scratch, f->spacing);
    f->b = carve(scratch, f->spacing);
    f->gain = carve(scratch, f->length);
    f->predictions = carve(scratch, (int64_t)columns * f->spacing);
    f->factors = carve(scratch, (int64_t)start->room * f->length);
    for (int k = 0; k < models->integrated_ar.count; k++)
        f->ar[k] = term(&models->integrated_ar, k, models->stride, first);
    for (int c = 0; c < columns; c++) {
        splat_values(f->predictions + c * f->spacing,
                     start->predictions + (int64_t)c * start->spacing, f->size);
    }
    for (int c = 0; c < f->rank; c++)
        splat_values(FACTOR(c), start->factors + (int64_t)c * start->spacing, f->size);
    if (start->generators) {
        splat_values(f->g, start->generators, f->size);
        splat_values(f->b, start->generators + f->size, f->size);
    }
}

/* Every few values: reports the work, and drops what has vanished. Then, if `sweeps` and while
 * there is no factor, takes several values for each pass through the state. False if it was
 * interrupted. */
INLINE bool tidy_and_sweep(filter *f, pass *p, bool sweeps) {
    const int count = p->columns->count;
    while (p->t >= p->tidied_at + STEPS_BETWEEN_TIDYING) {
        const int per_vector = f->length + f->integrated_ar->count + count / 4;
        if (interrupted(p->interrupt, (p->t - p->tidied_at) * per_vector, 2 * (count + f->rank)))
            return false;
        drop_what_has_vanished(f);
        p->tidied_at = p->t;
        if (!sweeps || f->rank > 0) break;
        const int64_t stop = at_most(p->columns->n - 1, p->t + LONGEST_SWEEP);
        product variances = p->variances;
        p->t = sweep(f, p->columns, p->ar_at_one, p->t, stop, p->products, &variances);
        p->variances = variances;
        p->observed += p->t - p->tidied_at;
        p->stale = true;
    }
    return true;
}

/* Runs a short, settled filter up to the next gap. False if it was interrupted. */
INLINE bool take_steady_stretch(filter *f, pass *p) {
    const int64_t from = p->t, stop = at_most(p->columns->n - 1, from + STEPS_BETWEEN_REPORTS);
    p->t = run_to_gap(f, p->columns, p->ar_at_one, from, stop, p->products);
    p->observed += p->t - from;
    p->steady_log_det += (double)(p->t - from) * logarithm(f->g[0]);
    return !interrupted(p->interrupt, p->t - from, 4 * f->size);
}

/* The general step, for one value or gap. */
INLINE void take_one_value(int size, filter *f, pass *p, wold_kalman_outputs *outputs,
                           lanes *scratch) {
    const wold_columns *columns = p->columns;
    const int count = columns->count, data = count - 1;
    const int64_t t = p->t;
    if (f->rank == p->room && f->rank - f->diffuse > size) merge_factors(p->interrupt, f);
    for (int c = 0; c < f->rank; c++) extend(size, f, FACTOR(c), splat(0));

    const bool seen = !isnan(columns->values[data][t]);
    const int pivot = seen && f->diffuse ? diffuse_pivot(f) : -1;
    const lanes *gain = f->gain;
    lanes weight = splat(1);
    if (!seen) {
        add_factor(f);
        for (int c = 0; c < f->rank; c++) move_on(size, FACTOR(c), splat(0), f->g);
        gain = f->g;
    } else if (pivot >= 0) {
        multiply(&p->variances, fix_diffuse(f, pivot));
    } else if (f->rank > 0) {
        multiply(&p->variances, observe(size, f, scratch, &weight));
    } else {
        multiply(&p->variances, f->g[0]);
        weight = p->inverse_own;
        gain = f->g;
    }

    const bool scored = seen && pivot < 0;
    lanes *errors = p->errors;
    for (int c = 0; c < count; c++) {
        lanes *predictions = f->predictions + c * (size + STEPS_PER_SWEEP);
        const double value = columns->values[c] ? columns->values[c][t] : 0;
        errors[c] = seen ? value - predictions[0] : splat(0);
        lanes weighted = weight * errors[c];
        extend(size, f, predictions, p->ar_at_one * columns->means[c]);
        move_on(size, predictions, weighted, gain);
        for (int j = 0; scored && j <= c; j++) p->products[c * count + j] += weighted * errors[j];
    }
    p->observed += scored;
    if (outputs->residuals) outputs->residuals[t] = scored ? errors[data][0] : NAN;
    if (outputs->variances) outputs->variances[t] = scored ? 1 / weight[0] : NAN;
    p->stale = !f->settled;
    if (!f->settled) advance_generators(size, f, p->inverse_own);
    p->t++;
}

/* Takes every value, each by the quickest of the three regimes that applies. False if it was
 * interrupted. */
INLINE bool take_all_values(int size, filter *f, pass *p, wold_kalman_outputs *outputs,
                            lanes *scratch) {
    const wold_columns *columns = p->columns;
    const bool no_regressors = columns->count == 1 || (columns->count == 2 && !columns->values[0]);
    const bool is_short = LANES > 1 && size <= SHORT_STATE && no_regressors && !outputs->residuals;
    const bool sweeps = LANES > 1 && size > SHORT_STATE && columns->count <= MOST_SWEPT_COLUMNS &&
                        !outputs->residuals;
    while (p->t < columns->n) {
        if (!tidy_and_sweep(f, p, sweeps)) return false;
        if (p->stale) {
            extend(size, f, f->g, splat(0));
            p->inverse_own = 1 / f->g[0];
        }
        if (is_short && f->settled && f->rank == 0 && !take_steady_stretch(f, p)) return false;
        take_one_value(size, f, p, outputs, scratch);
    }
    return true;
}

/* Scores one vector of models, from `first` on. */
INLINE void score_vector(int size, wold_interrupt interrupt, const wold_columns *columns,
                         const wold_expanded *models, int first, const wold_kalman_state *start,
                         wold_kalman_outputs *outputs, wold_scores *scores, lanes *scratch) {
    const int count = columns->count;
    filter f = {.size = size,
                .length = size + 1,
                .spacing = size + STEPS_PER_SWEEP,
                .rank = start->rank,
                .diffuse = start->diffuse,
                .integrated_ar = &models->integrated_ar};
    load_state(&f, models, first, start, count, &scratch);
    pass p = {.interrupt = interrupt,
              .columns = columns,
              .room = start->room,
              .ar_at_one = splat(1),
              .tidied_at = -STEPS_BETWEEN_TIDYING,
              .stale = true,
              .variances = empty_product()};
    p.errors = carve(&scratch, count);
    p.products = carve(&scratch, count * count);
    for (int c = 0; c < count * count; c++) p.products[c] = splat(0);
    for (int k = 0; k < models->ar.count; k++)
        p.ar_at_one -= term(&models->ar, k, models->stride, first);

    lanes variance_of_series = {0};
    if (!start->generators &&
        !start_stationary(interrupt, &f, models, first, &variance_of_series, scratch))
        return;
    if (!take_all_values(size, &f, &p, outputs, scratch)) return;

    if (outputs->products) first_lanes(outputs->products, p.products, count * count);
    if (outputs->end)
        write_end(interrupt, &f, f.predictions + (count - 1) * f.spacing, outputs->end);
    const lanes total = p.products[count * count - 1];
    const lanes squares = residual_squares(interrupt, p.products, count);
    const lanes log_det = f.diffuse ? splat(INFINITY) : log_product(p.variances) + p.steady_log_det;
    write_scores(p.observed, squares, log_det, total, scores, first);
    store(scores->error + first,
          load(scores->error + first) + (double)p.observed * DBL_EPSILON * variance_of_series);
}

#endif
