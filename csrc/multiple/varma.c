#include "varma.h"

#include <math.h>

#include "base/bfgs.h"
#include "base/fft_plan.h"
#include "varma_likelihood.h"

/* The peak often has an MA root on the unit circle, and a search that merely refused to cross it
 * would jam there. So a barrier holds the roots off, and is lowered in stages. The last stage costs
 * about its weight in log-likelihood. */
static const struct {
    double weight, tolerance;
} STAGES[] = {{3e-2, 1e-3}, {1e-3, 1e-4}, {3e-5, 1e-5}, {2e-7, 1e-9}};

typedef struct {
    wold_varma_likelihood likelihood;
    int dimension;
    double weight;
} objective;

static double value_at(void *context, const double *point) {
    objective *o = context;
    const double deviance = wold_varma_deviance(&o->likelihood, point);
    if (!isfinite(deviance)) return INFINITY;
    return deviance / 2 + o->weight * wold_varma_barrier(&o->likelihood);
}

static void gradient_at(void *context, const double *point, double value, double *gradient) {
    (void)point;
    (void)value;
    objective *o = context;
    wold_varma_gradient(&o->likelihood, 2 * o->weight, gradient);
    for (int k = 0; k < o->dimension; k++) gradient[k] /= 2;
}

wold_status wold_varma_maximise(wold_workspace *workspace, const wold_varma_sample *sample,
                                int most_steps, double *point, double *inverse, double *mean,
                                double *loglik) {
    const int q = sample->q;
    objective o = {.dimension = q * q * (sample->ar_count + sample->ma_count + 1)};
    wold_arena_reset(&workspace->arena);
    wold_bfgs problem = {o.dimension,
                         value_at,
                         gradient_at,
                         &o,
                         .low_enough = -INFINITY,
                         .longest_step = INFINITY,
                         .most_steps = most_steps};
    problem.scratch = wold_take_doubles(&workspace->arena, WOLD_BFGS_SCRATCH * o.dimension);
    if (!wold_varma_init(&o.likelihood, workspace, sample)) return WOLD_NO_MEMORY;

    const int stages = sizeof STAGES / sizeof *STAGES;
    bool converged = true;
    wold_begin_flushing(workspace);
    for (int stage = sample->ma_count ? 0 : stages - 1; inverse && stage < stages; stage++) {
        double value;
        o.weight = STAGES[stage].weight;
        problem.tolerance = STAGES[stage].tolerance;
        converged = wold_bfgs_minimise(workspace, &problem, point, inverse, &value);
    }
    const double deviance = wold_varma_deviance(&o.likelihood, point);
    wold_end_flushing(workspace);
    *loglik = -(deviance + (double)sample->n * q * log(2 * WOLD_PI)) / 2;
    for (int i = 0; i < q; i++) mean[i] = isfinite(deviance) ? o.likelihood.mean[i] : NAN;
    return wold_unless_cut_short(workspace, converged ? WOLD_OK : WOLD_NOT_CONVERGED);
}
