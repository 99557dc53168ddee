#include "climb.h"

#include <float.h>
#include <math.h>

#include "coordinates.h"
#include "whittle.h"

enum { MOST_STEPS = 400 };

/* The rounding error in the log-likelihood that differences of it can bear. */
static const double SEARCH_ACCURACY = 1e-5;
/* And the error, for each value, past which a model counts as out of bounds. */
static const double WORST_ACCURACY = 1e-6;

static bool evaluate_plain(void *context, int count, const double **values, double *error) {
    wold_climber *climber = context;
    wold_likelihood *likelihood = &climber->problem->likelihood;
    const wold_models *models = &likelihood->models;
    likelihood->models.count = count;
    wold_kernels()->models_from_angles(climber->objective.points, models, likelihood->scratch);
    if (!climber->whittle) wold_likelihood_score(likelihood, WOLD_ANY_PATH, SEARCH_ACCURACY);
    else if (!wold_whittle_score(likelihood, SEARCH_ACCURACY)) return false;
    if (likelihood->series->workspace->stopped) return false;
    *values = likelihood->scores.objective;
    *error = likelihood->scores.error[0];
    /* A partial autocorrelation next to 1 moves in steps that the likelihood can feel. */
    for (int k = 0; k < models->p; k++)
        *error += 4 * DBL_EPSILON / (1 - fabs(models->ar_pacf[k * models->stride]));
    return true;
}

static bool evaluate_wide(void *context, int count, const double **values, double *error) {
    wold_climber *climber = context;
    const wold_objective *objective = &climber->objective;
    wold_wide *wide = &climber->problem->wide;
    for (int i = 0; i < wold_round_up(count, WOLD_MAX_LANES); i++) {
        if (i < count) {
            for (int k = 0; k < objective->dimension; k++)
                climber->point[k] = objective->points[k * objective->capacity + i];
            double excess = wold_from_point(climber->point, &climber->probe);
            if (isinf(excess)) return false;
            climber->penalties[i] = (double)climber->problem->nobs * excess * excess;
        }
        wold_expand(&wide->models, i, &climber->probe, wide->integrated);
    }
    wold_wide_score(wide, count, NULL);
    for (int i = 0; i < count; i++) wide->scores.objective[i] += climber->penalties[i];
    *values = wide->scores.objective, *error = wide->scores.error[0];
    /* With several AR roots next to the unit circle, the climb would follow rounding errors. */
    return !wide->workspace->stopped && *error < WORST_ACCURACY * (double)climber->problem->nobs;
}

void wold_climber_init(wold_climber *climber, wold_problem *problem, const wold_arima *model,
                       bool whittle) {
    wold_arena *arena = &problem->series.workspace->arena;
    const int dimension = wold_dimension(model);
    *climber = (wold_climber){problem,
                              whittle,
                              {dimension, WOLD_MOST_MODELS,
                               .evaluate = problem->plain ? evaluate_plain : evaluate_wide,
                               .context = climber},
                              wold_arima_like(model, arena),
                              wold_take_doubles(arena, dimension),
                              wold_take_doubles(arena, WOLD_MOST_MODELS)};
    wold_objective_init(&climber->objective, arena);
}

static int set_orders(wold_climber *climber, const wold_arima *model) {
    wold_problem *problem = climber->problem;
    problem->likelihood.models.p = model->regular.p,
    problem->likelihood.models.q = model->regular.q;
    if (!problem->plain) wold_wide_resize(&problem->wide, model);
    wold_copy_lags(&climber->probe, model);
    return climber->objective.dimension = wold_dimension(model);
}

/* Whether the descent has come within half a standard error of a known peak. One that took long to
 * reach lies on a ridge, where another descent may get further. Different angles can give the same
 * model, so they are folded first. */
static bool joins(const wold_descent *descent, const wold_descent *known, int m) {
    const double above = descent->value - known->value;
    if (!(above > -1e-3 && above < 2) || known->steps > 25) return false;
    for (int k = 0; k < m; k++) {
        double variance = 0;
        for (int j = 0; j < m; j++) variance += known->basis[j * m + k] * known->basis[j * m + k];
        double gap = asin(sin(descent->point[k])) - asin(sin(known->point[k]));
        if (gap * gap > variance / 4) return false;
    }
    return true;
}

double wold_climb(wold_climber *climber, wold_descent *descent, const wold_arima *model,
                  double tolerance, double rival) {
    const int dimension = set_orders(climber, model);
    wold_to_point(model, descent->point);
    double spread = 1 / sqrt((double)climber->problem->nobs);
    wold_descent_start(descent, &climber->objective, spread);
    while (!descent->stalled && descent->steps < MOST_STEPS) {
        double promise = wold_descent_promise(descent, dimension);
        bool hopeless =
            descent->steps >= 3 && promise + descent->progress < 0.03 * (descent->value - rival);
        if (promise < tolerance || hopeless) break;
        if (climber->known && isfinite(rival) && joins(descent, climber->known, dimension)) break;
        wold_descent_step(descent, &climber->objective);
    }
    wold_from_point(descent->point, model);
    return descent->value;
}

bool wold_finish_climb(wold_climber *climber, wold_descent *descent, const wold_arima *model) {
    /* Only a fresh Hessian can vouch for a minimum, and only near the point where it was taken. */
    const double near = 1e-3, done = 1e-9;
    const int dimension = set_orders(climber, model), limit = descent->steps + MOST_STEPS;
    wold_descent_renew(descent, &climber->objective);
    double renewed_at = descent->value;
    while (descent->steps < limit && !descent->stalled) {
        if (wold_descent_promise(descent, dimension) > done + 10 * descent->error) {
            wold_descent_step(descent, &climber->objective);
        } else if (renewed_at - descent->value > near) {
            wold_descent_renew(descent, &climber->objective);
        } else {
            break;
        }
        if (descent->steps_since_renewal == 0) renewed_at = descent->value;
    }
    wold_from_point(descent->point, model);
    return descent->steps < limit && descent->value - descent->floor < 10 * near;
}
