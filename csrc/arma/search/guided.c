/* With regressors alone the guide touches the exact objective where it was made, so alternating the
 * two reaches the exact peak. It does so in a few rounds, since regression and ARMA coefficients
 * are nearly orthogonal (Whittle). With gaps this is stochastic EM, which ends within a fraction of
 * a standard error, and the exact objective takes the last steps. */
#include "guided.h"

#include "coordinates.h"
#include "tuning.h"

/* Returns whether a round gained less than `tolerance`. False too if the guide was dropped. */
static bool alternate(wold_local_search *local, wold_descent *descent, wold_arima *model,
                      double tolerance) {
    for (int round = 0; round < MOST_GUIDE_ROUNDS; round++) {
        if (!wold_renew_guide(local->problem, model)) return false;
        if (wold_resume_search(local, descent, model, fmin(tolerance / 10, RANKING_TOLERANCE),
                               MOST_STEPS) < tolerance)
            return true;
    }
    return false;
}

void wold_settle_guide(wold_local_search *local, wold_descent *descent, wold_arima *model) {
    if (!wold_is_guided(local->problem)) return;
    alternate(local, descent, model, SETTLED_GUIDE_GAIN);
    if (!wold_is_guided(local->problem))
        wold_search_locally(local, descent, model, RANKING_TOLERANCE, INFINITY);
}

double wold_exact_objective(wold_problem *problem, const wold_arima *model) {
    wold_products_set_model(&problem->models, model);
    wold_problem_score(problem, problem->exact_scorer, SEARCH_ACCURACY, RANKING_BIAS);
    return wold_is_cut_short(problem->series.workspace) ? NAN : problem->scores.objective[0];
}

bool wold_finish_search(wold_local_search *local, wold_descent *descent, wold_arima *model) {
    wold_problem *problem = local->problem;
    bool converged = wold_polish(local, descent, model);
    if (!wold_is_guided(problem)) return converged;
    if (!problem->series.has_gaps && alternate(local, descent, model, ALTERNATION_TOLERANCE))
        return wold_polish(local, descent, model);

    wold_drop_guide(problem);
    local->bias = REFINING_BIAS;
    wold_resume_search(local, descent, model, REFINING_TOLERANCE, MOST_REFINING_STEPS);
    /* The guide's curvature stands in for the exact one. It cannot near the unit circle, where the
     * slope is 0 whether or not that is a peak. */
    if (converged && !descent->stalled && wold_all_ma_roots_beyond(model, FLAT_MA_RADIUS) &&
        wold_descent_predicted_gain(descent, wold_dimension(model)) < REFINING_TOLERANCE &&
        wold_descent_step_unchecked(descent, &local->objective, LONGEST_UNCHECKED_STEP)) {
        wold_from_point(descent->point, model);
        return true;
    }

    return wold_polish(local, descent, model);
}
