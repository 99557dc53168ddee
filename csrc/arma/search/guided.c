/* With regressors alone the guide touches the exact objective where it was made, so alternating the
 * two reaches the exact peak. It does so in a few rounds, since regression and ARMA coefficients
 * are nearly orthogonal (Whittle). With gaps this is stochastic EM, which ends within a fraction of
 * a standard error, and the exact objective takes the last steps. */
#include "guided.h"

#include "coordinates.h"
#include "tuning.h"

/* Returns whether a round gained less than `tolerance`. False too if the guide was dropped. */
static bool alternate(wold_local_search *local, wold_descent *descent, wold_arima *model,
                      double tolerance, int rounds) {
    for (int round = 0; round < rounds; round++) {
        if (!wold_renew_guide(local->problem, model)) return false;
        if (wold_resume_search(local, descent, model, fmin(tolerance / 10, RANKING_TOLERANCE),
                               MOST_STEPS) < tolerance)
            return true;
    }
    return false;
}

void wold_settle_guide(wold_local_search *local, wold_descent *descent, wold_arima *model) {
    if (!wold_is_guided(local->problem)) return;
    /* A guide that is slow to settle is not faithful. Without a season, the exact search is
     * affordable. */
    const bool dispensable = wold_has_plain_lags(model) && local->problem->series.has_gaps;
    const bool settled = alternate(local, descent, model, SETTLED_GUIDE_GAIN,
                                   dispensable ? FAITHFUL_GUIDE_ROUNDS : MOST_GUIDE_ROUNDS);
    if (dispensable && !settled) wold_drop_guide(local->problem);
    if (!wold_is_guided(local->problem))
        wold_search_locally(local, descent, model, RANKING_TOLERANCE, INFINITY);
}

static double exact_objective(wold_problem *problem, const wold_arima *model) {
    wold_products_set_model(&problem->models, model);
    wold_problem_score(problem, problem->exact_scorer, SEARCH_ACCURACY, RANKING_BIAS);
    return wold_is_cut_short(problem->series.workspace) ? NAN : problem->scores.objective[0];
}

static bool has_lost_before(wold_rivals *rivals, double behind) {
    for (int i = 0; i < rivals->count; i++) {
        if (fabs(behind - rivals->beaten[i]) < SAME_PEAK) return true;
    }
    if (rivals->count < WOLD_REMEMBERED_RIVALS) rivals->beaten[rivals->count++] = behind;
    return false;
}

/* The guide was made under the best model, and so favours it. A different peak that is not far
 * below is therefore scored exactly, and if it is close it gets a guide of its own. */
void wold_challenge_with_guide(wold_local_search *local, wold_rivals *rivals, wold_descent *best,
                               wold_descent *trial, wold_arima *start) {
    wold_problem *problem = local->problem;
    const double gaps = (double)(problem->series.n - problem->nobs);
    const double margin = GUIDE_MARGIN + GUIDE_MARGIN_PER_REGRESSOR * start->regressors;
    const double limit = best->value + margin + GUIDE_MARGIN_PER_GAP * gaps;
    const double value = wold_search_locally(local, trial, start, RANKING_TOLERANCE, limit),
                 behind = value - best->value;
    if (!(value < limit) || local->joined || fabs(behind) < SAME_PEAK ||
        has_lost_before(rivals, behind))
        return;

    if (!rivals->best_is_scored) {
        wold_from_point(best->point, start);
        rivals->exact_best = exact_objective(problem, start);
        rivals->best_is_scored = true;
        wold_from_point(trial->point, start);
    }
    if (behind > 0 && !(exact_objective(problem, start) <
                        rivals->exact_best + margin + EXACT_MARGIN_PER_GAP * gaps))
        return;
    wold_settle_guide(local, trial, start);
    const double exact = exact_objective(problem, start);
    if (exact < rivals->exact_best) {
        wold_swap_descents(best, trial);
        *rivals = (wold_rivals){true, exact};
        return;
    }
    wold_from_point(best->point, start);
    if (wold_is_guided(problem)) wold_renew_guide(problem, start);
    wold_resume_search(local, best, start, RANKING_TOLERANCE, MOST_STEPS);
}

/* Steps on the exact objective with the guide's curvature. Returns whether that reached
 * the peak. */
static bool refine(wold_local_search *local, wold_descent *descent, wold_arima *model) {
    const int dimension = wold_dimension(model), limit = descent->steps + MOST_REFINING_STEPS;
    local->bias = REFINING_BIAS;
    wold_resume_search(local, descent, model, INFINITY, 0);
    for (double gained = 0; !descent->stalled && descent->steps < limit;) {
        const double predicted = wold_descent_predicted_gain(descent, dimension),
                     before = descent->value;
        if (predicted < RANKING_TOLERANCE ||
            predicted < fmin(REFINING_TOLERANCE, FAST_CONVERGENCE * gained)) {
            const bool stepped =
                wold_descent_step_unchecked(descent, &local->objective, LONGEST_UNCHECKED_STEP);
            wold_from_point(descent->point, model);
            /* Next to the unit circle the slope is 0 whether or not that is a peak. */
            return stepped && wold_all_ma_roots_beyond(model, FLAT_MA_RADIUS);
        }
        wold_descent_step(descent, &local->objective);
        gained = before - descent->value;
    }
    return false;
}

bool wold_finish_search(wold_local_search *local, wold_descent *descent, wold_arima *model) {
    wold_problem *problem = local->problem;
    bool converged = wold_polish(local, descent, model);
    if (!wold_is_guided(problem)) return converged;
    if (!problem->series.has_gaps &&
        alternate(local, descent, model, ALTERNATION_TOLERANCE, MOST_GUIDE_ROUNDS))
        return wold_polish(local, descent, model);

    wold_drop_guide(problem);
    return (refine(local, descent, model) && converged) || wold_polish(local, descent, model);
}
