/* The likelihood of a product of factors, from the lag products L and the two ends of the
 * series.
 *
 * Let pi(B) be the product of the factors' filters, and g the autocorrelation sequence of its
 * impulse response. Once that response has died away within n steps, the Gohberg-Semencul
 * formula gives
 *     S = sum over k of g[|k|] L[|k|] - |run-out|^2 - |run-out of the reversed series|^2,
 * where a run-out is what the filter still puts out, fed zeros, after the last value. D is Szego's
 * limit. For the mean, with 1 a column of ones,
 *     1' inverse(Gamma) x = pi(1) (pi(1) sum of x - the sums of both run-outs),
 *     1' inverse(Gamma) 1 = pi(1) (n pi(1) - 2 pi'(1)).
 *
 * sample: n values, and the lag products up to the last of reach->lags.
 * models: at least one factor, by rising period, with MA roots outside the unit circle.
 * scores: an entry for each model.
 * scratch: wold_summary_scratch_vectors vectors.
 *
 * Returns the run-outs' mean sum of squares for the first model. What the formula leaves out is
 * about that, times what is left of the impulse response after n steps. */
#include "kernels/plain/weights.h"
#include "szego.h"

static const double ZERO = 0;

/* The filter whose impulse response is the one-sided sequence g[0] / 2, g[1], g[2], ... of this
 * factor, divided by its first term, which is returned. `size` grows by the terms that cancel
 * in g. */
static lanes make_one_sided(const factor *f, factor *one_sided, lanes *size, lanes *scratch) {
    const filter_weights weights = weigh_filter(f->p, f->q, f->ar, f->ma, &scratch);
    const lanes *g = weights.g, lead = g[0] / 2;
    for (int k = 1; k <= f->order; k++) {
        lanes numerator = g[k] + f->ma[k - 1] * lead;
        for (int j = 1; j < k; j++) numerator += f->ma[j - 1] * g[k - j];
        one_sided->ar[k - 1] = -numerator / lead;
        one_sided->ma[k - 1] = f->ma[k - 1];
    }
    one_sided->state = f->state;
    restart(one_sided);
    *size *= weights.size;
    return lead;
}

/* The sum of g[|k|] L[|k|]. g is the convolution of the factors' own sequences, so they are applied
 * to L one by one, from the longest period down, each only at the lags that the rest will read. */
static lanes weigh_lags(const factor *factors, int count, const double *lags,
                        const wold_reach *reach, lanes *size, lanes *scratch) {
    const int64_t widest = count > 1 ? reach->lags[count - 2] : 0;
    lanes *centre = carve(&scratch, 2 * widest + 1) + widest;
    for (int f = count - 1; f >= 0; f--) {
        lanes *rest = scratch;
        factor one_sided = new_factor(factors[f].period, factors[f].order, factors[f].q, &rest);
        const lanes lead = make_one_sided(&factors[f], &one_sided, size, rest);
        const int64_t from = reach->lags[f], kept = f > 0 ? reach->lags[f - 1] : 0;
        if (f == count - 1) {
            filter_series(&one_sided, lags + from, -1, from - kept, NULL);
            filter_series(&one_sided, lags + kept, -1, kept, centre - kept);
            filter_series(&one_sided, lags, 1, kept + 1, centre);
        } else {
            filter_in_place(&one_sided, centre - from, 1, from + kept + 1);
        }
        for (int64_t k = 0; k <= kept; k++)
            centre[k] = centre[-k] = lead * (centre[k] + centre[-k]);
    }
    return *centre;
}

/* Sends `count` values, `step` apart, through the factors from the last down to `lowest`. */
static void cascade(factor *factors, int top, int lowest, const double *x, int step, int64_t count,
                    lanes *block) {
    filter_series(&factors[top], x, step, count, block);
    for (int f = top - 1; f >= lowest; f--) filter_in_place(&factors[f], block, 1, count);
}

/* A polynomial 1 + sign (c[0] z + ...) and its derivative at z = 1. */
typedef struct {
    lanes value, slope;
} at_one;

static at_one evaluate_at_one(const lanes *c, int order, double sign) {
    at_one result = {splat(1), splat(0)};
    for (int k = 0; k < order; k++) {
        result.value += sign * c[k];
        result.slope += sign * (k + 1) * c[k];
    }
    return result;
}

/* pi(1) and pi'(1). */
static at_one filter_at_one(const factor *factors, int count) {
    at_one all = {splat(1), splat(0)};
    for (const factor *f = factors; f < factors + count; f++) {
        const at_one ar = evaluate_at_one(f->ar, f->p, -1), ma = evaluate_at_one(f->ma, f->q, 1);
        const lanes value = ar.value / ma.value;
        const lanes slope = (double)f->period * (ar.slope - value * ma.slope) / ma.value;
        all = (at_one){all.value * value, all.slope * value + all.value * slope};
    }
    return all;
}

/* The sum of all that the cascade will put out if it is fed zeros from now on. */
static lanes sum_of_run_out(const factor *factors, int count) {
    lanes sum = {0};
    for (const factor *f = factors + count - 1; f >= factors; f--) {
        sum *= evaluate_at_one(f->ar, f->p, -1).value;
        for (int64_t i = 0; i < (int64_t)f->period * f->order; i++) sum -= f->state[i];
        sum /= evaluate_at_one(f->ma, f->q, 1).value;
        if (f == factors) break;
    }
    return sum;
}

/* Runs the cascade up to the value `last`, in the direction of `step`, and on past it. Returns the
 * run-out's sum of squares, and adds its sum to `sum` unless that is NULL. */
static lanes run_out(factor *factors, int count, const double *last, int step,
                     const wold_reach *reach, lanes *sum, lanes *block) {
    const int top = count - 1;
    for (int f = top; f >= 0; f--) {
        /* Factor f joins in as many values before the end as it and those below it remember. */
        const int64_t next = f > 0 ? reach->values[f - 1] : 0;
        restart(&factors[f]);
        for (int64_t left = reach->values[f], steps; left > next; left -= steps) {
            steps = f == top ? left - next : at_most(WOLD_FILTER_STEPS, left - next);
            cascade(factors, top, f, last - (left - 1) * step, step, steps,
                    f == top ? NULL : block);
        }
    }
    if (sum) *sum += sum_of_run_out(factors, count);
    lanes squares[4] = {0};
    for (int64_t left = wold_round_up(reach->run_out, 4), steps; left > 0; left -= steps) {
        steps = at_most(WOLD_FILTER_STEPS, left);
        cascade(factors, top, 0, &ZERO, 0, steps, block);
        for (int64_t t = 0; t < steps; t += 4) {
            UNROLL for (int i = 0; i < 4; i++) squares[i] += block[t + i] * block[t + i];
        }
    }
    return (squares[0] + squares[1]) + (squares[2] + squares[3]);
}

static double score_vector(const wold_sample *sample, const wold_products *models, int first,
                           const wold_reach *reach, wold_scores *scores, lanes *scratch) {
    const int count = models->factor_count;
    factor factors[WOLD_MOST_FACTORS];
    for (int f = 0; f < count; f++) {
        const wold_factor_table *table = &models->factors[f];
        factors[f] = new_factor(table->period, table->p, table->q, &scratch);
        factors[f].state = carve(&scratch, (int64_t)table->period * factors[f].order);
        for (int k = 0; k < table->p; k++)
            factors[f].ar[k] = load(table->ar + k * models->stride + first);
        for (int k = 0; k < table->q; k++)
            factors[f].ma[k] = load(table->ma + k * models->stride + first);
    }

    lanes size = splat(1), sensitivity, sums = {0}, mean = {0}, precision = {0};
    lanes *wanted = sample->fit_mean ? &sums : NULL;
    const lanes after =
        run_out(factors, count, sample->x + sample->n - 1, 1, reach, wanted, scratch);
    const lanes before = run_out(factors, count, sample->x, -1, reach, wanted, scratch);
    lanes squares =
        weigh_lags(factors, count, sample->lags, reach, &size, scratch) - after - before;
    if (sample->fit_mean) {
        const at_one pi = filter_at_one(factors, count);
        const lanes cross = pi.value * (pi.value * sample->sum - sums);
        precision = pi.value * ((double)sample->n * pi.value - 2 * pi.slope);
        mean = cross / precision;
        squares -= mean * cross;
    }
    const lanes log_det = szego_limit(factors, count, &sensitivity, scratch);
    write_scores(sample->n, squares, log_det, size * sample->lags[0], scores, first);
    store(scores->error + first, load(scores->error + first) + 2 * DBL_EPSILON * sensitivity);
    store(scores->mean + first, mean);
    store(scores->mean_precision + first, precision);
    return (after[0] + before[0]) / 2;
}

double KERNEL(score_product_by_summary)(const wold_sample *sample, const wold_products *models,
                                        const wold_reach *reach, wold_scores *scores,
                                        void *scratch) {
    const int top = models->factor_count - 1;
    const int64_t steps = reach->lags[top] + 2 * (reach->values[top] + reach->run_out);
    int orders = 0;
    for (int f = 0; f <= top; f++) orders += models->factors[f].p + models->factors[f].q;
    double ends = 0;
    for (int first = 0; first < models->count; first += LANES) {
        if (interrupted(sample->interrupt, steps + orders * orders, orders)) break;
        const double of_vector = score_vector(sample, models, first, reach, scores, scratch);
        if (first == 0) ends = of_vector;
    }
    return ends;
}
