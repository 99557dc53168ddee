/* The likelihood ratio of the over-differencing test, and its null distribution.
 *
 * The hypotheses are not nested, and under the null the ratio is of order n and nearly a function
 * of the series' own first p autocorrelations. Series drawn from the fitted model would straddle
 * the observed ratio every time, and the test would almost never reject. So each replicate gets the
 * coefficients that make its first p sample autocorrelations the observed ones. They are close to
 * sufficient for the null model, so what still varies is what tells the hypotheses apart. */
#include "base/fft_plan.h"
#include "likelihood.h"
#include "summary.h"

enum { CORRECTIONS = 4 }; /* of a replicate's coefficients, each followed by a new simulation */
#define LARGEST_ANGLE (WOLD_PI / 2 - 0.01)

typedef struct {
    wold_summariser summariser;
    wold_fixed_ma_likelihood likelihood;
} hypothesis;

static hypothesis hypothesis_new(wold_workspace *workspace, wold_fixed_ma model, bool include_mean,
                                 int64_t n) {
    hypothesis h = {wold_summariser_new(workspace, model)};
    const wold_summary summary = wold_summary_new(&workspace->arena, model, n);
    h.likelihood = wold_fixed_ma_likelihood_new(workspace, model, summary, include_mean ? NAN : 0);
    return h;
}

static bool fit_member(hypothesis *h, int member, double low_enough, double *cost) {
    wold_summary_of_member(&h->summariser, member, h->likelihood.summary);
    return wold_fixed_ma_search(&h->likelihood, low_enough, cost);
}

wold_status wold_fixed_ma_ratio(wold_workspace *workspace, wold_fixed_ma model, bool include_mean,
                                const double *w, int64_t n, double *ratio) {
    const wold_fixed_ma models[2] = {{model.p, 0, model.ma}, model};
    double costs[2];
    bool converged = true;
    for (int k = 0; k < 2; k++) {
        wold_arena_reset(&workspace->arena);
        hypothesis h = hypothesis_new(workspace, models[k], include_mean, n);
        if (workspace->arena.failed) return WOLD_NO_MEMORY;
        wold_summarise_group(&h.summariser, (wold_group_values){NULL, w, n});
        converged &= fit_member(&h, 0, -INFINITY, &costs[k]);
    }
    *ratio = 2 * (costs[0] - costs[1]);
    return wold_unless_cut_short(workspace, converged ? WOLD_OK : WOLD_NOT_CONVERGED);
}

/* An "angle" is the arcsine of a partial autocorrelation. */
typedef struct {
    wold_workspace *workspace;
    int p;
    int64_t n;
    group *draws, *x;               /* n */
    group *target, *angles, *found; /* p angles: the series' own, the model's, and those of x */
    group *ar, *products;           /* scratch: p + 1 */
} replicates;

static void step_up(group *ar, int order, group partial) {
    for (int j = 0, k = order - 1; j <= k; j++, k--) {
        const group low = ar[j], high = ar[k];
        ar[j] = minus(low, times(partial, high));
        ar[k] = minus(high, times(partial, low));
    }
    ar[order] = partial;
}

GROUP_INLINE group add_prediction(group sum, const group *ar, int order, const group *now) {
    for (int k = order; k > 0; k--) sum = plus(sum, times(ar[k - 1], now[-k]));
    return sum;
}

/* Sets x to the stationary AR(p) series that `angles` make of the draws, up to a factor. */
static void simulate(replicates *r) {
    const int p = r->p;
    group deviation = group_of(1);
    for (int t = 0; t < p; t++) {
        r->x[t] = add_prediction(times(deviation, r->draws[t]), r->ar, t, r->x + t);
        group partial = r->angles[t];
        for (int k = 0; k < GROUP; k++) {
            MEMBER(partial, k) = sin(fmax(-LARGEST_ANGLE, fmin(MEMBER(partial, k), LARGEST_ANGLE)));
        }
        step_up(r->ar, t, partial);
        deviation = times(deviation, group_sqrt(minus(group_of(1), times(partial, partial))));
    }
    for (int64_t t = p; t < r->n; t++) {
        if (t % 4096 == 0 && wold_report_work(r->workspace, 4096.0 * GROUP * p)) break;
        r->x[t] = add_prediction(times(deviation, r->draws[t]), r->ar, p, r->x + t);
    }
}

/* Sets `angles` to the sample ones of x, by Durbin's recursion. The mean of x must not dwarf its
 * spread, since it is taken out of the sums and not of the values. */
static void measure_angles(replicates *r, group *angles) {
    const int64_t n = r->n;
    const group *x = r->x;
    group total = group_of(0), squares = total;
    for (int64_t t = 0; t < n; t++) {
        total = plus(total, x[t]);
        squares = plus(squares, times(x[t], x[t]));
    }
    const group mean = over(total, group_of((double)n));
    group variance = minus(squares, times(mean, total));
    group ends = group_of(0); /* the centred values that have no partner at a lag */
    r->products[0] = variance;
    for (int lag = 1; lag <= r->p; lag++) {
        group sum = group_of(0);
        if (!wold_report_work(r->workspace, 3.0 * GROUP * (double)n)) {
            for (int64_t t = lag; t < n; t++) sum = plus(sum, times(x[t], x[t - lag]));
        }
        ends = plus(ends, minus(plus(x[lag - 1], x[n - lag]), mean));
        r->products[lag] = plus(sum, times(mean, minus(ends, total)));
        const group predicted = add_prediction(group_of(0), r->ar, lag - 1, r->products + lag);
        const group partial = over(minus(r->products[lag], predicted), variance);
        step_up(r->ar, lag - 1, partial);
        variance = times(variance, minus(group_of(1), times(partial, partial)));
        for (int k = 0; k < GROUP; k++) MEMBER(angles[lag - 1], k) = asin(MEMBER(partial, k));
    }
}

static void measure_target(replicates *r, const double *w) {
    double sum = 0;
    for (int64_t t = 0; t < r->n; t++) sum += w[t];
    for (int64_t t = 0; t < r->n; t++) r->x[t] = group_of(w[t] - sum / (double)r->n);
    measure_angles(r, r->target);
}

/* Sets x to AR(p) series with the target's angles, from `members` rows of draws. */
static void match_target(replicates *r, const double *draws, int members) {
    for (int k = 0; k < PAIRS; k++) { /* spare members repeat the first */
        const double *even = draws + (2 * k < members ? 2 * k : 0) * r->n;
        const double *odd = draws + (2 * k + 1 < members ? 2 * k + 1 : 0) * r->n;
        for (int64_t t = 0; t < r->n; t++) r->draws[t].pairs[k] = (double_pair){even[t], odd[t]};
    }
    for (int k = 0; k < r->p; k++) r->angles[k] = r->target[k];
    simulate(r);
    for (int round = 0; round < CORRECTIONS && r->p && !r->workspace->stopped; round++) {
        measure_angles(r, r->found);
        for (int k = 0; k < r->p; k++) {
            r->angles[k] = plus(r->angles[k], minus(r->target[k], r->found[k]));
        }
        simulate(r);
    }
}

wold_status wold_fixed_ma_calibrate(wold_workspace *workspace, wold_fixed_ma model,
                                    bool include_mean, const double *w, int64_t n, double ratio,
                                    const double *draws, int64_t count, int64_t *below) {
    wold_arena *arena = &workspace->arena;
    wold_arena_reset(arena);
    const int p = model.p;
    replicates r = {workspace, p, n};
    r.draws = wold_take(arena, n, sizeof(group));
    r.x = wold_take(arena, n, sizeof(group));
    group **small[] = {&r.target, &r.angles, &r.found, &r.ar, &r.products};
    for (size_t k = 0; k < sizeof small / sizeof *small; k++) {
        *small[k] = wold_take(arena, p + 1, sizeof(group));
    }
    hypothesis null = hypothesis_new(workspace, (wold_fixed_ma){p, 0, model.ma}, include_mean, n);
    hypothesis alternative = hypothesis_new(workspace, model, include_mean, n);
    if (arena->failed) return WOLD_NO_MEMORY;
    null.likelihood.rough = alternative.likelihood.rough = true;

    measure_target(&r, w);
    for (int64_t first = 0; first < count && !workspace->stopped; first += GROUP) {
        const int members = count - first < GROUP ? (int)(count - first) : GROUP;
        match_target(&r, draws + first * n, members);
        wold_summarise_group(&null.summariser, (wold_group_values){r.x, NULL, n});
        wold_summarise_group(&alternative.summariser, (wold_group_values){r.x, NULL, n});
        for (int k = 0; k < members; k++) {
            double without, with;
            fit_member(&null, k, -INFINITY, &without);
            /* Once the alternative has gained more than it did for w, the rest cannot matter. */
            fit_member(&alternative, k, without - ratio / 2, &with);
            *below += 2 * (without - with) < ratio;
        }
    }
    return wold_unless_cut_short(workspace, WOLD_OK);
}
