#include "paths.h"

bool wold_scores_init(wold_scores *scores, int stride, wold_arena *arena) {
    double *rows = wold_take_doubles(arena, 6 * stride);
    if (arena->failed) return false;
    *scores = (wold_scores){rows,
                            rows + stride,
                            rows + 2 * stride,
                            rows + 3 * stride,
                            rows + 4 * stride,
                            rows + 5 * stride};
    return true;
}

bool wold_scores_accurate(const wold_scores *scores, int count, double tolerance) {
    for (int i = 0; i < count; i++) {
        if (!isfinite(scores->objective[i]) || !(scores->error[i] <= tolerance)) return false;
    }
    return true;
}

bool wold_lags_are_worth_it(const wold_series *series, int64_t lags, double filter_cost,
                            double *spent) {
    const double price = wold_series_cost_of_lags(series, lags);
    *spent += filter_cost;
    if (price > 2 * *spent) return false;
    if (price > 0) *spent = 0;
    return true;
}
