#include "local_search.h"

#include <float.h>
#include <math.h>

#include "arma/likelihood/whittle.h"
#include "coordinates.h"
#include "tuning.h"

static bool evaluate_plain(void *context, int count, const double **values, double *error) {
    wold_local_search *local = context;
    wold_plain *likelihood = &local->problem->plain;
    wold_models *models = &likelihood->models;
    likelihood->models.count = count;
    wold_kernels()->models_from_angles(local->objective.points, models, likelihood->scratch);
    if (!local->whittle) wold_plain_score(likelihood, WOLD_ANY_PATH, SEARCH_ACCURACY);
    else if (!wold_whittle_score(likelihood, SEARCH_ACCURACY)) return false;
    if (likelihood->series->workspace->stopped) return false;
    *values = likelihood->scores.objective;
    *error = likelihood->scores.error[0];
    /* A partial autocorrelation next to 1 moves in steps that the likelihood can feel. */
    for (int k = 0; k < models->p; k++)
        *error += PACF_ROUNDING * DBL_EPSILON / (1 - fabs(models->ar_pacf[k * models->stride]));
    return true;
}

/* Listed lags are searched as coefficients. False if a model is not stationary. */
static bool put_listed_models(wold_local_search *local, int count) {
    const wold_objective *objective = &local->objective;
    for (int i = 0; i < wold_round_up(count, WOLD_MAX_LANES); i++) {
        if (i < count) {
            for (int k = 0; k < objective->dimension; k++)
                local->point[k] = objective->points[k * objective->capacity + i];
            double excess = wold_from_point(local->point, &local->probe);
            if (isinf(excess)) return false;
            local->penalties[i] = (double)local->problem->nobs * excess * excess;
        }
        wold_products_put(&local->problem->models, i, &local->probe);
    }
    return true;
}

static bool evaluate_products(void *context, int count, const double **values, double *error) {
    wold_local_search *local = context;
    wold_problem *problem = local->problem;
    const bool listed = wold_has_listed_lags(&local->probe);
    problem->models.count = count;
    if (!listed)
        wold_kernels()->factors_from_angles(local->objective.points, &problem->models,
                                            local->scratch);
    else if (!put_listed_models(local, count)) return false;
    wold_problem_score(problem, problem->scorer, SEARCH_ACCURACY, local->bias);
    if (wold_is_cut_short(problem->series.workspace)) return false;
    for (int i = 0; listed && i < count; i++) problem->scores.objective[i] += local->penalties[i];
    *values = problem->scores.objective;
    *error = problem->scores.error[0];
    return *error < LARGEST_ERROR_PER_VALUE * (double)problem->nobs;
}

void wold_local_search_init(wold_local_search *local, wold_problem *problem,
                            const wold_arima *model, bool whittle) {
    wold_arena *arena = &problem->series.workspace->arena;
    const int dimension = wold_dimension(model);
    *local = (wold_local_search){problem,
                                 whittle,
                                 {dimension, WOLD_MOST_MODELS, .context = local},
                                 wold_arima_like(model, arena),
                                 wold_take_doubles(arena, dimension),
                                 wold_take_doubles(arena, WOLD_MOST_MODELS),
                                 wold_take_doubles(arena, dimension * WOLD_MAX_LANES),
                                 .bias = RANKING_BIAS};
    wold_objective_init(&local->objective, arena);
}

static int set_orders(wold_local_search *local, const wold_arima *model) {
    wold_problem *problem = local->problem;
    problem->plain.models.p = model->regular.p;
    problem->plain.models.q = model->regular.q;
    const bool plain = problem->scorer == WOLD_PLAIN_SCORER;
    if (!plain) wold_products_set_orders(&problem->models, model);
    local->objective.evaluate = plain ? evaluate_plain : evaluate_products;
    wold_copy_lags(&local->probe, model);
    local->objective.dimension = wold_dimension(model);
    return local->objective.dimension;
}

/* Whether the descent is heading for a known peak. Different angles can give the same model, so
 * they are folded first. */
static bool joins(const wold_descent *descent, const wold_descent *known, int m) {
    const double behind = descent->value - known->value;
    if (!(behind > -JOINING_ABOVE && behind < JOINING_BELOW) ||
        known->steps > MOST_STEPS_TO_A_SHARP_PEAK)
        return false;
    for (int k = 0; k < m; k++) {
        double variance = 0;
        for (int j = 0; j < m; j++) variance += known->basis[j * m + k] * known->basis[j * m + k];
        double gap = asin(sin(descent->point[k])) - asin(sin(known->point[k]));
        if (gap * gap > JOINING_DISTANCE * JOINING_DISTANCE * variance) return false;
    }
    return true;
}

double wold_search_locally(wold_local_search *local, wold_descent *descent, wold_arima *model,
                           double tolerance, double rival) {
    const int dimension = set_orders(local, model);
    wold_to_point(model, descent->point);
    double spread = 1 / sqrt((double)local->problem->nobs);
    local->joined = false;
    wold_seasonal *seasonal = &local->problem->seasonal;
    seasonal->may_decline = seasonal->declined = false;
    wold_descent_start(descent, &local->objective, spread);
    while (!descent->stalled && descent->steps < MOST_STEPS && !seasonal->declined) {
        seasonal->may_decline =
            isfinite(rival) && descent->value > rival - GAIN_WORTH_A_SLOW_SEARCH;
        double predicted = wold_descent_predicted_gain(descent, dimension);
        bool hopeless = descent->steps >= STEPS_BEFORE_JUDGING &&
                        predicted + descent->progress < HOPELESS_SHARE * (descent->value - rival);
        if (predicted < tolerance || hopeless) break;
        local->joined = local->known && isfinite(rival) && joins(descent, local->known, dimension);
        if (local->joined) break;
        wold_descent_step(descent, &local->objective);
    }
    seasonal->may_decline = false;
    if (seasonal->declined) descent->value = INFINITY;
    wold_from_point(descent->point, model);
    return descent->value;
}

double wold_resume_search(wold_local_search *local, wold_descent *descent, wold_arima *model,
                          double tolerance, int most_steps) {
    const int dimension = set_orders(local, model);
    wold_descent_measure_gradient(descent, &local->objective);
    const double before = descent->value;
    for (int step = 0; step < most_steps && !descent->stalled; step++) {
        if (wold_descent_predicted_gain(descent, dimension) <
            tolerance + LEAST_GAIN_IN_ERRORS * descent->error)
            break;
        wold_descent_step(descent, &local->objective);
    }
    wold_from_point(descent->point, model);
    return before - descent->value;
}

bool wold_polish(wold_local_search *local, wold_descent *descent, wold_arima *model) {
    double tolerance = POLISH_TOLERANCE;
    if (local->problem->scorer != WOLD_PLAIN_SCORER) {
        tolerance = fmax(tolerance, POLISH_TOLERANCE_PER_VALUE * (double)local->problem->nobs);
        /* The objective changes a little, so what stalled the descent may be gone. */
        local->bias = POLISH_BIAS;
        descent->stalled = false;
    }
    const int dimension = set_orders(local, model), limit = descent->steps + MOST_STEPS;
    wold_descent_measure_hessian(descent, &local->objective);
    double measured_at = descent->value;
    while (descent->steps < limit && !descent->stalled) {
        if (wold_descent_predicted_gain(descent, dimension) >
            tolerance + LEAST_GAIN_IN_ERRORS * descent->error) {
            wold_descent_step(descent, &local->objective);
        } else if (measured_at - descent->value > HESSIAN_REACH) {
            wold_descent_measure_hessian(descent, &local->objective);
        } else {
            break;
        }
        if (descent->steps_since_hessian == 0) measured_at = descent->value;
    }
    wold_from_point(descent->point, model);
    return descent->steps < limit &&
           descent->value - descent->predicted_minimum < LARGEST_GAIN_LEFT;
}
