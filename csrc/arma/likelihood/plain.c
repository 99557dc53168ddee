#include "plain.h"

#include "arma/polynomial.h"

bool wold_plain_init(wold_plain *likelihood, wold_series *series, int p, int q, bool fit_mean) {
    wold_arena *arena = &series->workspace->arena;
    const int most = WOLD_MOST_MODELS;
    double *table = wold_take_doubles(arena, (p + q) * most);
    void *scratch = wold_take(arena, 1, wold_arma_scratch_size((size_t)p, (size_t)q));
    if (arena->failed) return false;
    *likelihood = (wold_plain){
        .series = series,
        .sample = {series->x, series->n, fit_mean, series->sum,
                   .interrupt = wold_interrupt_of(series->workspace)},
        .models = {p, q, .stride = most, .ar_pacf = table, .ma = table + p * most},
        .scratch = scratch,
    };
    return wold_scores_init(&likelihood->scores, most, arena);
}

bool wold_plain_set_model(wold_plain *likelihood, const double *ar, const double *ma) {
    wold_models *models = &likelihood->models;
    double pacf[WOLD_MAX_ORDER];
    if (!wold_to_pacf(ar, models->p, WOLD_AR, 1, pacf)) return false;
    for (int l = 0; l < WOLD_MAX_LANES; l++) {
        for (int k = 0; k < models->p; k++) models->ar_pacf[k * models->stride + l] = pacf[k];
        for (int k = 0; k < models->q; k++) models->ma[k * models->stride + l] = ma[k];
    }
    models->count = 1;
    return true;
}

int64_t wold_plain_decay_length(const wold_plain *likelihood) {
    const wold_models *models = &likelihood->models;
    double ma[WOLD_MAX_ORDER];
    for (int k = 0; k < models->q; k++) ma[k] = models->ma[k * models->stride];
    return wold_decay_length(ma, models->q, likelihood->sample.n);
}

int64_t wold_plain_lags(const wold_plain *likelihood) {
    return wold_plain_decay_length(likelihood) + 2 * (likelihood->models.p + likelihood->models.q) +
           1;
}

wold_path wold_plain_score(wold_plain *likelihood, wold_path path, double tolerance) {
    const wold_kernel_table *kernels = wold_kernels();
    const wold_models *models = &likelihood->models;
    wold_scores *scores = &likelihood->scores;
    wold_sample *sample = &likelihood->sample;
    wold_series *series = likelihood->series;
    const int order = models->p + models->q;
    const bool automatic = path == WOLD_ANY_PATH;
    if (series->workspace->stopped) return path;
    tolerance = wold_reachable(tolerance, sample->n);
    if (path == WOLD_INNOVATIONS_PATH || sample->n <= order) {
        wold_plain_innovations(likelihood, sample->n, NULL);
        return WOLD_INNOVATIONS_PATH;
    }

    int64_t lags = wold_plain_lags(likelihood);
    double step_cost = (double)wold_round_up(models->count, WOLD_MAX_LANES) * (order + 8);
    bool summarise =
        path != WOLD_FILTER_PATH && lags <= sample->n / 2 &&
        (!automatic || wold_lags_are_worth_it(series, lags, step_cost * (double)sample->n,
                                              &likelihood->spent_on_filter)) &&
        wold_series_need_lags(series, lags);
    path = summarise ? WOLD_SUMMARY_PATH : WOLD_FILTER_PATH;
    sample->lags = series->lags;

    wold_begin_flushing(likelihood->series->workspace);
    if (summarise) {
        kernels->score_by_summary(sample, models, lags, scores, likelihood->scratch);
        if (automatic && !wold_scores_accurate(scores, models->count, tolerance))
            path = WOLD_FILTER_PATH;
    }
    if (path == WOLD_FILTER_PATH) {
        kernels->score_by_filter(sample, models, lags, scores, likelihood->scratch);
    }
    wold_end_flushing(likelihood->series->workspace);

    if (automatic && !wold_scores_accurate(scores, models->count, tolerance)) {
        return wold_plain_score(likelihood, WOLD_INNOVATIONS_PATH, tolerance);
    }
    return path;
}

void wold_plain_innovations(wold_plain *likelihood, int64_t count,
                            wold_innovations_outputs *outputs) {
    const wold_models *models = &likelihood->models;
    wold_sample last = likelihood->sample;
    last.x += last.n - count;
    last.n = count;
    wold_begin_flushing(likelihood->series->workspace);
    wold_kernels()->score_by_innovations(&last, models, outputs, &likelihood->scores,
                                         likelihood->scratch);
    wold_end_flushing(likelihood->series->workspace);
}
