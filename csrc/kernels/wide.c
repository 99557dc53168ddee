/* The likelihood of any ARIMA model, with regressors and gaps, in O(size) for each value, column
 * and recent gap. It is a Kalman filter whose state is the next `size` values of the series.
 *
 * Without gaps the state's covariance matrix never has to be formed: its first column g follows
 * from the Chandrasekhar recursions (Morf, Sidhu and Kailath), which here are Schur's algorithm,
 *     partial = b[0] / g[0],   g[j] -= partial b[j],   b[j] = b[j + 1] - partial g[j + 1].
 * They run on as if every value were seen. Each gap adds the outer product of one "factor" to the
 * covariance, and values that are seen shrink the factors by a reflection, until they vanish or are
 * merged. Gaps among the values that start the differences are factors of infinite size. */
#include "wide_stretches.h"

static bool negligible(const lanes *v, int size, double limit) {
    lanes squares = {0};
    for (int j = 0; j < size; j++) squares += v[j] * v[j];
    return all_lanes(squares < limit * limit);
}

/* g and b from the autocovariances of the differences, summed up again as the series is.
 * What they lose in precision goes by the `largest_term` that they came from. False if it gave up.
 */
static bool start_stationary(const wold_sample *sample, filter *f, const wold_wide_models *models,
                             int first, lanes *largest_term, lanes *scratch) {
    const wold_sparse *ar = &models->ar, *ma = &models->ma, *differences = &models->differences;
    const int stride = models->stride, count = f->length + ma->degree;
    lanes *of_u = carve(&scratch, count), *dense = carve(&scratch, ar->degree);
    for (int j = 0; j < ar->degree; j++) dense[j] = splat(0);
    for (int k = 0; k < ar->count; k++) dense[ar->lags[k] - 1] += term(ar, k, stride, first);
    if (!ar_autocovariances(sample, ar->degree, dense, count, of_u)) return false;

    for (int j = 0; j < f->length; j++) f->g[j] = splat(0);
    for (int k = -1, pairs = 0; k < ma->count; k++) {
        for (int l = -1; l < ma->count; l++) {
            if (++pairs % 64 == 0 && give_up(sample, 8 * f->length, 0)) return false;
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
    lanes next_b = b[0], next_g = g[0];
    for (int j = 0; j < size; j++) {
        g[j] = next_g - partial * next_b;
        next_b = b[j + 1], next_g = g[j + 1];
        b[j] = next_b - partial * next_g;
    }
}

/* Reflects the finite factors into `size` of them with the same sum of outer products. */
static void merge_factors(const wold_sample *sample, filter *f) {
    for (int i = 0, pivot = f->diffuse; i < f->size; i++, pivot++) {
        if (i % 8 == 7 && give_up(sample, (int64_t)f->rank * f->size, 8)) break;
        lanes squares = {0}, *lead = FACTOR(pivot), *mirror = f->gain;
        for (int c = pivot; c < f->rank; c++) squares += FACTOR(c)[i] * FACTOR(c)[i];
        lanes norm = choose(lead[i] < 0, -square_root(squares), square_root(squares));
        lanes scale = choose(squares > 1e-200, 1 / (norm * (norm + lead[i])), splat(0));
        lead[i] += norm;
        for (int j = i; j < f->size; j++) mirror[j] = splat(0);
        for (int c = pivot; c < f->rank; c++) {
            for (int j = i + 1; j < f->size; j++) mirror[j] += FACTOR(c)[i] * FACTOR(c)[j];
        }
        for (int c = pivot; c < f->rank; c++) {
            lanes *v = FACTOR(c), share = scale * v[i];
            for (int j = i + 1; j < f->size; j++) v[j] -= share * mirror[j];
            v[i] = c == pivot ? -norm : splat(0);
        }
    }
    f->rank = f->diffuse + f->size;
}

static void copy_factor(filter *f, int to, int from) {
    if (to != from) memcpy(FACTOR(to), FACTOR(from), (size_t)f->length * sizeof(lanes));
}

/* What is dropped enters the variances squared. */
static void drop_what_has_vanished(filter *f) {
    if (!f->settled && (f->settled = negligible(f->b, f->size, 1e-8)))
        memset(f->b, 0, (size_t)f->size * sizeof *f->b);
    for (int c = f->rank - 1; c >= f->diffuse; c--) {
        if (negligible(FACTOR(c), f->size, 1e-8)) copy_factor(f, c, --f->rank);
    }
}

/* The innovation that g stands for was not learnt. */
static void add_factor(filter *f) {
    lanes *v = FACTOR(f->rank++), scale = 1 / square_root(f->g[0]);
    for (int j = 0; j < f->length; j++) v[j] = scale * f->g[j];
}

/* The infinite factor that bears most on this value, or -1. They are the same for every model. */
static int diffuse_pivot(const filter *f) {
    int pivot = -1;
    double largest = 1e-6;
    for (int c = 0; c < f->diffuse; c++) {
        if (fabs(FACTOR(c)[0][0]) > largest) largest = fabs(FACTOR(pivot = c)[0][0]);
    }
    return pivot;
}

/* Spends this value on fixing an infinite factor. Returns the square of its share in the value. */
static lanes fix_diffuse(filter *f, int pivot) {
    lanes share = FACTOR(pivot)[0];
    for (int j = 0; j < f->length; j++) f->gain[j] = FACTOR(pivot)[j] / share;
    copy_factor(f, pivot, --f->diffuse);
    copy_factor(f, f->diffuse, --f->rank);
    add_factor(f);
    for (int c = 0; c < f->rank; c++) move_on(f->size, FACTOR(c), -FACTOR(c)[0], f->gain);
    return share * share;
}

/* Sets `gain` to the state's covariance with this value, shrinks the factors, returns its variance.
 */
INLINE lanes observe(int size, filter *f, lanes *mirror, lanes *weight) {
    for (int j = 0; j <= size; j++) f->gain[j] = f->g[j];
    for (int c = f->diffuse; c < f->rank; c++) {
        const lanes *v = FACTOR(c), share = v[0];
        for (int j = 0; j <= size; j++) f->gain[j] += share * v[j];
    }
    lanes variance = f->gain[0], own = f->g[0], both = square_root(variance * own);
    lanes all = 1 / (variance * (own + both) * (variance + both)); /* three quotients from one */
    lanes of_g = all * variance * (variance + both), of_gain = all * variance * (own + both);
    *weight = all * (own + both) * (variance + both);
    for (int j = 0; j <= size; j++) mirror[j] = of_g * f->g[j] + of_gain * f->gain[j];
    for (int c = 0; c < f->rank; c++) {
        move_on(size, FACTOR(c), c < f->diffuse ? splat(0) : -FACTOR(c)[0], mirror);
    }
    return variance;
}

static void splat_values(lanes *to, const double *from, int count) {
    for (int j = 0; j < count; j++) to[j] = splat(from[j]);
}

static void first_lanes(double *to, const lanes *from, int count) {
    for (int j = 0; j < count; j++) to[j] = from ? from[j][0] : 0;
}

static void write_end(const wold_sample *sample, filter *f, const lanes *predictions,
                      wold_wide_state *end) {
    const int size = f->size;
    drop_what_has_vanished(f);
    if (f->rank - f->diffuse > size) merge_factors(sample, f);
    end->diffuse = f->diffuse;
    first_lanes(end->predictions, predictions, size);
    first_lanes(end->generators, f->g, size);
    first_lanes(end->generators + size, f->b, size);
    for (int c = 0; c < end->room; c++) {
        first_lanes(end->factors + (int64_t)c * size, c < f->rank ? FACTOR(c) : NULL, size);
    }
}

/* What is left of the last column after regression on the others. */
static lanes residual_squares(const wold_sample *sample, lanes *products, int count) {
    for (int k = 0; k + 1 < count; k++) {
        if (k % 16 == 15 && give_up(sample, count * count, 0)) break;
        lanes inverse = 1 / products[k * count + k];
        for (int i = k + 1; i < count; i++) {
            lanes factor = products[i * count + k] * inverse;
            for (int j = k + 1; j <= i; j++)
                products[i * count + j] -= factor * products[j * count + k];
        }
    }
    return products[count * count - 1];
}

INLINE void run(int size, const wold_sample *sample, const wold_columns *columns,
                const wold_wide_models *models, int first, const wold_wide_state *start,
                const wold_wide_trace *trace, const wold_scores *scores, lanes *scratch) {
    const int length = size + 1, count = columns->count, data = count - 1;
    const int spacing = size + STEPS_PER_SWEEP;
    filter state = {size, length, spacing, start->rank, start->diffuse, &models->whole},
           *f = &state;
    f->ar = carve(&scratch, models->whole.count);
    f->g = carve(&scratch, spacing), f->b = carve(&scratch, spacing);
    f->gain = carve(&scratch, length);
    f->predictions = carve(&scratch, (int64_t)count * spacing);
    f->factors = carve(&scratch, (int64_t)start->room * length);
    lanes *errors = carve(&scratch, count), *products = carve(&scratch, count * count);

    lanes ar_at_one = splat(1);
    for (int k = 0; k < models->ar.count; k++)
        ar_at_one -= term(&models->ar, k, models->stride, first);
    for (int k = 0; k < models->whole.count; k++)
        f->ar[k] = term(&models->whole, k, models->stride, first);
    for (int c = 0; c < count; c++)
        splat_values(f->predictions + c * spacing, start->predictions + (int64_t)c * start->spacing,
                     size);
    for (int c = 0; c < f->rank; c++)
        splat_values(FACTOR(c), start->factors + (int64_t)c * start->spacing, size);
    for (int c = 0; c < count * count; c++) products[c] = splat(0);
    lanes largest_term = {0};
    if (start->generators) {
        splat_values(f->g, start->generators, size),
            splat_values(f->b, start->generators + size, size);
    } else if (!start_stationary(sample, f, models, first, &largest_term, scratch)) {
        return;
    }

    enum { STRETCH = 16, SWEPT_STRETCH = 128 };
    product variances = empty_product();
    lanes inverse_own = {0};
    const bool is_short = size <= SHORT_STATE && !trace->residuals &&
                          (count == 1 || (count == 2 && !columns->values[0]));
    lanes steady_log_det = {0};
    int64_t observed = 0;
    bool stale = true; /* g has changed since it was extended and inverted */
    const bool sweeps = size > SHORT_STATE && count <= MOST_SWEPT_COLUMNS && !trace->residuals;
    for (int64_t t = 0, checked = -STRETCH; t < columns->n; t++) {
        while (t >= checked + STRETCH) {
            const int per_vector = length + models->whole.count + count / 4;
            if (give_up(sample, (t - checked) * per_vector, 2 * (count + f->rank))) return;
            drop_what_has_vanished(f);
            checked = t;
            if (!sweeps || f->rank > 0) break;
            t = sweep(f, columns, ar_at_one, t, at_most(columns->n - 1, t + SWEPT_STRETCH),
                      products, &variances);
            observed += t - checked, stale = true;
        }
        if (stale) extend(size, f, f->g, splat(0)), inverse_own = 1 / f->g[0];
        if (is_short && f->settled && f->rank == 0) {
            int64_t from = t;
            t = run_to_gap(f, columns, ar_at_one, t,
                           at_most(columns->n - 1, t + STEPS_BETWEEN_REPORTS), products);
            observed += t - from, steady_log_det += (double)(t - from) * logarithm(f->g[0]);
            if (give_up(sample, t - from, 4 * size)) return;
        }
        if (f->rank == start->room && f->rank - f->diffuse > size) merge_factors(sample, f);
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
            multiply(&variances, fix_diffuse(f, pivot));
        } else if (f->rank > 0) {
            multiply(&variances, observe(size, f, scratch, &weight));
        } else {
            multiply(&variances, f->g[0]), weight = inverse_own, gain = f->g;
        }

        const bool scored = seen && pivot < 0;
        for (int c = 0; c < count; c++) {
            lanes *predictions = f->predictions + c * spacing;
            errors[c] = !seen ? splat(0)
                              : (columns->values[c] ? columns->values[c][t] : 0) - predictions[0];
            lanes weighted = weight * errors[c];
            extend(size, f, predictions, ar_at_one * columns->means[c]);
            move_on(size, predictions, weighted, gain);
            for (int j = 0; scored && j <= c; j++) products[c * count + j] += weighted * errors[j];
        }
        observed += scored;
        if (trace->residuals) trace->residuals[t] = scored ? errors[data][0] : NAN;
        if (trace->variances) trace->variances[t] = scored ? 1 / weight[0] : NAN;
        if ((stale = !f->settled)) advance_generators(size, f, inverse_own);
    }

    if (trace->products) first_lanes(trace->products, products, count * count);
    if (trace->end) write_end(sample, f, f->predictions + data * spacing, trace->end);
    lanes total = products[count * count - 1];
    opening sums = {.data_squares = residual_squares(sample, products, count)};
    lanes log_det = f->diffuse ? splat(INFINITY) : log_product(variances) + steady_log_det;
    write_scores(&(wold_sample){.n = observed}, &sums, log_det, total, scores, first);
    store(scores->error + first,
          load(scores->error + first) + (double)observed * DBL_EPSILON * largest_term);
}

/* Of `sample`, only the reports of work are used. D is infinite if some factor still is. */
void KERNEL(score_wide)(const wold_sample *sample, const wold_columns *columns,
                        const wold_wide_models *models, const wold_wide_state *start,
                        const wold_wide_trace *trace, const wold_scores *scores, void *scratch) {
    const wold_wide_trace none = {0};
    for (int first = 0; first < models->count; first += LANES) {
#define RUN(size)                                                                                  \
    run(size, sample, columns, models, first, start, trace && !first ? trace : &none, scores,      \
        scratch)
        if (start->size == 2) RUN(2);
        else if (start->size == 3) RUN(3);
        else RUN(start->size);
    }
}
