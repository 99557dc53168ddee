#include "search.h"

#include <math.h>

#include "coordinates.h"
#include "guided.h"
#include "hannan_rissanen.h"
#include "starts.h"
#include "tuning.h"

bool wold_search(wold_problem *problem, wold_fit_method method, wold_arima *model) {
    const int dimension = wold_dimension(model);
    if (dimension == 0) return true;
    wold_series *series = &problem->series;
    wold_arena *arena = &series->workspace->arena;
    wold_multistart s = {problem, .start = *model, .reduced = wold_arima_like(model, arena)};
    wold_local_search_init(&s.local, problem, model, method.whittle);
    s.local.known = &s.best;
    wold_descent_init(&s.best, dimension, arena);
    wold_descent_init(&s.trial, dimension, arena);
    if (problem->scorer == WOLD_PLAIN_SCORER && model->regular.q > 0 &&
        !wold_series_need_lags(series, USUAL_LAGS))
        return false;
    if (arena->failed || (!method.warm && !wold_hannan_rissanen(series, &s.start))) return false;

    wold_search_locally(&s.local, &s.best, &s.start, RANKING_TOLERANCE, INFINITY);
    wold_settle_guide(&s.local, &s.best, &s.start);
    if (!method.quick && !method.warm && !series->workspace->stopped) wold_try_further_starts(&s);
    return wold_finish_search(&s.local, &s.best, model);
}
