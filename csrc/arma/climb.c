#include "climb.h"

#include <float.h>
#include <math.h>

#include "polynomial.h"
#include "whittle.h"

enum { MOST_STEPS = 400 };

/* The rounding error in the log-likelihood that differences of it can bear. */
static const double SEARCH_ACCURACY = 1e-5;

static bool evaluate(void *context, int count, const double **values, double *error) {
    wold_climber *climber = context;
    wold_likelihood *likelihood = climber->likelihood;
    likelihood->models.count = count;
    wold_kernels()->models_from_angles(climber->objective.points, &likelihood->models,
                                       likelihood->scratch);
    if (!climber->whittle) wold_likelihood_score(likelihood, WOLD_ANY_PATH, SEARCH_ACCURACY);
    else if (!wold_whittle_score(likelihood, SEARCH_ACCURACY)) return false;
    *values = likelihood->scores.objective;
    *error = likelihood->scores.error[0];
    /* A partial autocorrelation next to 1 moves in steps that the likelihood can feel. */
    for (int k = 0; k < likelihood->models.p; k++) {
        *error +=
            4 * DBL_EPSILON / (1 - fabs(likelihood->models.ar_pacf[k * likelihood->models.stride]));
    }
    return !likelihood->series->workspace->stopped;
}

void wold_climber_init(wold_climber *climber, wold_likelihood *likelihood, bool whittle) {
    const wold_models *models = &likelihood->models;
    climber->likelihood = likelihood, climber->whittle = whittle;
    climber->objective = (wold_objective){models->p + models->q, models->stride,
                                          .evaluate = evaluate, .context = climber};
    wold_objective_init(&climber->objective, &likelihood->series->workspace->arena);
}

static void set_orders(wold_climber *climber, const wold_arma *model) {
    climber->likelihood->models.p = model->p;
    climber->likelihood->models.q = model->q;
    climber->objective.dimension = model->p + model->q;
}

/* Pushes the roots outwards as far as it takes for all of them to lie outside the unit circle. */
static void to_angles(const double *coefficients, int n, int sign, double *angles) {
    double push = 0;
    while (!wold_to_pacf(coefficients, n, sign, 1 + push, angles)) {
        push = push > 0 ? 2 * push : 0.01;
        if (push > 100) {
            for (int k = 0; k < n; k++) angles[k] = 0;
            break;
        }
    }
    for (int k = 0; k < n; k++) angles[k] = asin(angles[k]);
}

static void from_angles(const double *angles, const wold_arma *model) {
    for (int k = 0; k < model->p; k++) {
        wold_step_up(model->ar, k, WOLD_LARGEST_AR_PACF * sin(angles[k]));
    }
    for (int k = 0; k < model->q; k++) wold_step_up(model->ma, k, sin(angles[model->p + k]));
    for (int k = 0; k < model->q; k++) model->ma[k] = 0 - model->ma[k];
}

double wold_climb(wold_climber *climber, wold_descent *descent, const wold_arma *model,
                  double tolerance, double rival) {
    const int dimension = model->p + model->q;
    set_orders(climber, model);
    to_angles(model->ar, model->p, WOLD_AR, descent->point);
    to_angles(model->ma, model->q, WOLD_MA, descent->point + model->p);
    double spread = 1 / sqrt((double)climber->likelihood->sample.n);
    wold_descent_start(descent, &climber->objective, spread);
    while (!descent->stalled && descent->steps < MOST_STEPS) {
        double promise = wold_descent_promise(descent, dimension);
        bool hopeless =
            descent->steps >= 3 && promise + descent->progress < 0.03 * (descent->value - rival);
        if (promise < tolerance || hopeless) break;
        wold_descent_step(descent, &climber->objective);
    }
    from_angles(descent->point, model);
    return descent->value;
}

bool wold_finish_climb(wold_climber *climber, wold_descent *descent, const wold_arma *model) {
    /* Only a fresh Hessian can vouch for a minimum, and only near the point where it was taken. */
    const double near = 1e-3, done = 1e-9;
    const int dimension = model->p + model->q, limit = descent->steps + MOST_STEPS;
    set_orders(climber, model);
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
    from_angles(descent->point, model);
    return descent->steps < limit && descent->value - descent->floor < 10 * near;
}
