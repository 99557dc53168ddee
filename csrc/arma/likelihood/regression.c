#include "regression.h"

#include "arma/search/tuning.h"
#include "base/algebra.h"

/* A filter is never cut closer to its end than this share of its norm, which is rounding. */
static const double LEAST_TAIL = 1e-15;
/* What the Kalman filter costs for one model alone, beside a vector of them. */
static const double SHARE_OF_ONE_MODEL = 0.4;

void wold_regression_init(wold_regression *regression, wold_kalman_scorer kalman,
                          double **differences, int64_t n) {
    wold_arena *arena = &kalman.workspace->arena;
    const wold_columns *columns = &kalman.columns;
    const double *levels = columns->values[columns->count - 1];
    wold_design design = {kalman.workspace, wold_differences_of(&kalman.largest),
                          .count = columns->count, .columns = differences, .n = n};
    wold_expanded polynomials;
    wold_expanded_init(&polynomials, &design.differences, 1, arena);
    design.gaps = wold_take(arena, wold_count_nan(levels, columns->n), sizeof *design.gaps);
    if (arena->failed) return;
    wold_expand(&polynomials, 0, &design.differences, true);
    design.differencing = polynomials.differences;
    for (int64_t t = 0; kalman.integrated && t < columns->n; t++) {
        if (isnan(levels[t])) design.gaps[design.gap_count++] = t;
    }
    *regression = (wold_regression){design, kalman, .caution = 1};
}

/* Among scattered gaps, the error from cutting the filter is about its tail squared for each. Runs
 * of gaps can add the tail itself. A search tolerates that, and a reported likelihood does not. */
static double tail_for(const wold_regression *regression, double bias) {
    const double per_gap = bias / (1 + (double)regression->design.gap_count);
    return fmax(regression->caution * (bias <= POLISH_BIAS ? per_gap : sqrt(per_gap) / 4),
                LEAST_TAIL);
}

static double kalman_cost(const wold_regression *regression, const wold_active_factors *active) {
    const wold_design *design = &regression->design;
    return wold_kalman_cost(active, design->n, wold_used_columns(regression), design->gap_count,
                            design->gap_count > 0 ? design->differencing.degree : 0);
}

/* Scores the first model, with as much of the filter as `bias` asks for. Unless the values in the
 * gaps are `about_to_change`, they are improved until they do not matter either. False if that
 * costs more than `budget` or leaves the error above `tolerance`, or was cut short. */
static bool score_first(wold_regression *regression, const wold_active_factors *active,
                        double tolerance, double bias, double budget, bool about_to_change,
                        wold_scores *scores) {
    enum { MOST_ATTEMPTS = 8 };
    wold_design *design = &regression->design;
    wold_normal_equations *equations = &regression->equations;
    const int used = wold_used_columns(regression);
    for (int attempt = 0; attempt < MOST_ATTEMPTS; attempt++) {
        const double tail = tail_for(regression, bias);
        if (!(wold_indicator_cost(design, active, used, tail) < budget)) return false;
        if (!wold_score_by_indicators(design, active, 0, used, tail, 0, equations, scores))
            return false;
        const double from_cut = equations->truncation - equations->from_fill;
        const bool sound = wold_scores_accurate(scores, 1, LARGEST_VOUCHED_ERROR);
        if (!sound || !(from_cut <= bias)) {
            if (tail == LEAST_TAIL || equations->truncation == 0) return false;
            regression->caution *= sound ? fmin(0.3, bias / from_cut) : 1e-4;
        } else if (about_to_change || equations->from_fill <= bias) {
            if (scores->error[0] <= tolerance) return true;
            /* Poor values in the gaps cost digits too, so they get one more chance. */
            if (attempt > 0 || design->gap_count == 0) return false;
        }
        if (sound) wold_fill_gaps(design, equations, NULL);
        if (wold_is_cut_short(design->workspace)) return false;
    }
    return false;
}

static bool score_by_indicators(wold_regression *regression, const wold_active_factors *active,
                                double tolerance, double bias, double budget, wold_scores *scores,
                                double *factor) {
    wold_design *design = &regression->design;
    wold_normal_equations *equations = &regression->equations;
    if (!score_first(regression, active, tolerance, bias, budget, false, scores)) return false;
    const int used = equations->used;
    for (int i = 0; factor && i < used; i++) {
        for (int j = 0; j <= i; j++)
            factor[i * used + j] = *wold_skyline_entry(&equations->factor, design->gap_count + i,
                                                       design->gap_count + j);
    }
    /* The other models have the same cut and the same values in the gaps, so that the differences
     * between them are smooth. */
    for (int i = 1; i < active->models.count; i++) {
        if (!wold_score_by_indicators(design, active, i, used, 0, equations->reach, equations,
                                      scores))
            return false;
    }
    if (!wold_scores_accurate(scores, active->models.count, tolerance)) return false;
    if (design->gap_count > 0) wold_fill_gaps(design, equations, NULL);
    return true;
}

wold_path wold_regression_score(wold_regression *regression, const wold_products *models,
                                wold_path path, double tolerance, double bias, wold_scores *scores,
                                double *factor) {
    const wold_workspace *workspace = regression->design.workspace;
    const int used = wold_used_columns(regression), lanes = wold_kernels()->lanes;
    if (wold_is_cut_short(workspace)) return path;
    if (path != WOLD_KALMAN_PATH) {
        const wold_active_factors active = wold_find_active_factors(models, regression->design.n);
        const int spare = models->count % lanes;
        const double vectors =
            (models->count - spare) / lanes + (spare == 1 ? SHARE_OF_ONE_MODEL : spare > 0);
        const double budget = path == WOLD_INDICATOR_PATH
                                  ? INFINITY
                                  : kalman_cost(regression, &active) * vectors / models->count;
        tolerance = path == WOLD_INDICATOR_PATH ? LARGEST_VOUCHED_ERROR
                                                : wold_reachable(tolerance, regression->design.n);
        if (score_by_indicators(regression, &active, tolerance, bias, budget, scores, factor) ||
            wold_is_cut_short(workspace))
            return WOLD_INDICATOR_PATH;
    }
    wold_kalman_score_models(&regression->kalman, models, regression->fit_mean,
                             &(wold_kalman_outputs){.products = factor}, scores);
    if (factor && !wold_is_cut_short(workspace)) wold_cholesky(factor, used, used, 0);
    return WOLD_KALMAN_PATH;
}

bool wold_regression_solve(wold_regression *regression, const wold_products *models,
                           wold_scores *scores) {
    const wold_active_factors active = wold_find_active_factors(models, regression->design.n);
    const double tolerance = wold_reachable(REPORTED_ACCURACY, regression->design.n);
    const double budget = SHARE_OF_ONE_MODEL * kalman_cost(regression, &active);
    return score_by_indicators(regression, &active, tolerance, REPORTED_ACCURACY, budget, scores,
                               NULL);
}

bool wold_regression_complete(wold_regression *regression, const wold_products *models,
                              wold_scores *scores, double *residuals) {
    const wold_active_factors active = wold_find_active_factors(models, regression->design.n);

    const double budget = COMPLETION_BUDGET * kalman_cost(regression, &active);
    if (!score_first(regression, &active, LARGEST_VOUCHED_ERROR, COMPLETION_BIAS, budget, true,
                     scores))
        return false;
    wold_fill_gaps(&regression->design, &regression->equations, residuals);
    return !wold_is_cut_short(regression->design.workspace);
}
