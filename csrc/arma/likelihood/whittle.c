#include "whittle.h"

#include <math.h>

/* The products that wrap around cost the square of this. */
enum { MOST_CIRCULAR_LAGS = 256 };

/* Those of the series less its mean, which leaves out the frequency 0. */
static bool need_circular_lags(wold_plain *likelihood, int64_t count) {
    wold_series *series = likelihood->series;
    wold_sample *sample = &likelihood->sample;
    if (!sample->circular_lags) {
        sample->circular_lags = wold_take_doubles(&series->workspace->arena, MOST_CIRCULAR_LAGS);
    }
    if (!sample->circular_lags || !wold_series_need_lags(series, count)) return false;
    sample->lags = series->lags;
    for (; sample->circular_count < count; sample->circular_count++) {
        const int64_t k = sample->circular_count;
        double sum = series->lags[k] - series->sum * series->sum / (double)series->n;
        for (int64_t t = 0; t < k; t++) sum += series->x[t] * series->x[series->n - k + t];
        sample->circular_lags[k] = sum;
    }
    return true;
}

static bool need_periodogram(wold_plain *likelihood) {
    wold_series *series = likelihood->series;
    wold_workspace *workspace = series->workspace;
    const int64_t n = series->n;
    if (likelihood->sample.periodogram) return true;
    double *power = wold_take_doubles(&workspace->arena, n / 2 + 1);
    double *roots = wold_take_doubles(&workspace->arena, n + 2);
    wold_root_table table = wold_make_roots(&workspace->arena, n);
    if (workspace->arena.failed || !wold_need_fourier(workspace, n)) return false;
    wold_fourier_transform(&workspace->fourier,
                           &(wold_signal){series->x, n, 1, -series->sum / (double)n},
                           &(wold_ordinates){1 / sqrt((double)n), power});
    for (int64_t j = 0; j <= n / 2; j++) wold_get_root(&table, j, roots + 2 * j, roots + 2 * j + 1);
    likelihood->sample.periodogram = power;
    likelihood->sample.roots = roots;
    return true;
}

static void score(wold_plain *likelihood, int64_t lags) {
    wold_begin_flushing(likelihood->series->workspace);
    wold_kernels()->score_by_whittle(&likelihood->sample, &likelihood->models, lags,
                                     &likelihood->scores, likelihood->scratch);
    wold_end_flushing(likelihood->series->workspace);
}

bool wold_whittle_score(wold_plain *likelihood, double tolerance) {
    int64_t lags = wold_plain_lags(likelihood);
    if (lags <= MOST_CIRCULAR_LAGS && lags <= likelihood->sample.n / 2) {
        if (!need_circular_lags(likelihood, lags)) return false;
        score(likelihood, lags);
        if (wold_scores_accurate(&likelihood->scores, likelihood->models.count, tolerance))
            return true;
    }
    if (!need_periodogram(likelihood)) return false;
    score(likelihood, 0);
    return true;
}
