/* The automatic choice of a model: its regressors, its differences, and then its orders. */
#include "arma/fit.h"
#include "arma/search/tuning.h"
#include "differences.h"
#include "regressors.h"
#include "stepwise.h"
#include "zeros.h"

static bool is_far_from_zero(const wold_series *series) {
    const double sum = wold_kernels()->survey(series->x, series->n).sum;
    const double squares = wold_kernels()->dot(series->x, series->x, series->n);
    return sum * sum > CERTAIN_MEAN_SHARE * (double)series->n * squares;
}

/* Prepares the problem, and says whether its models have a mean. A mean far from 0 is not in
 * question, and must come out for precision. */
static wold_status prepare(wold_problem *problem, wold_workspace *workspace, wold_data data,
                           const wold_arima *model, wold_restrictions restrictions,
                           wold_mean_rule *mean) {
    const int differences = wold_difference_count(model);
    const bool rests_at_zero = model->regressors == 0 && wold_has_died_out(data);
    const wold_mean_rule asked = differences == 0   ? restrictions.mean
                                 : differences == 1 ? restrictions.drift
                                                    : WOLD_MEAN_EXCLUDED;
    bool possible = asked == WOLD_MEAN_REQUIRED || (asked == WOLD_MEAN_OPTIONAL && !rests_at_zero);
    bool exact_with_mean = false;
    if (possible && model->regressors > 0) { /* differenced, they may hold a constant already */
        const wold_status with_mean =
            wold_problem_init(problem, workspace, data, model, true, model->regressors + 2);
        if (with_mean < 0) return with_mean;
        possible = with_mean == WOLD_OK;
        exact_with_mean = possible && problem->constant;
    }
    *mean = possible ? WOLD_MEAN_OPTIONAL : WOLD_MEAN_EXCLUDED;
    const wold_status status =
        wold_problem_init(problem, workspace, data, model, false, model->regressors + 1);
    if (status != WOLD_OK || !possible || problem->nobs < model->regressors + 2) return status;

    const bool required = asked == WOLD_MEAN_REQUIRED || is_far_from_zero(&problem->series) ||
                          (!problem->constant &&
                           (exact_with_mean || (differences == 0 && !wold_is_around_zero(data))));
    if (!required) return status;
    *mean = WOLD_MEAN_REQUIRED;
    return wold_problem_init(problem, workspace, data, model, true, 1);
}

/* Prepares the regression on a constant and the regressors, and drops each of them that adds
 * nothing to the constant and those before it. */
static wold_status prepare_levels(wold_problem *levels, wold_workspace *workspace,
                                  wold_kept_regressors *regressors) {
    for (;;) {
        const wold_arima regression = {.regressors = regressors->kept};
        const wold_status status =
            wold_problem_init(levels, workspace, regressors->data, &regression, true, 1);
        if (status != WOLD_COLLINEAR) return status;
        /* Once there are as many columns as values, any further one would seem to add nothing. */
        if (levels->columns.culprit + 1 >= levels->nobs) return WOLD_TOO_SHORT;
        if (!wold_drop_regressor(regressors, levels->columns.culprit, workspace))
            return WOLD_NO_MEMORY;
    }
}

static bool has_open_differences(const wold_arima *model) {
    bool open = model->d < 0;
    for (int s = 0; s < model->season_count; s++) open = open || model->seasons[s].D < 0;
    return open;
}

/* Takes back the seasonal difference that was chosen, or else one regular one. False if all that
 * are left were given. */
static bool take_back_difference(const wold_arima *given, wold_arima *model) {
    for (int s = 0; s < model->season_count; s++) {
        if (given->seasons[s].D >= 0 || model->seasons[s].D == 0) continue;
        model->seasons[s].D = 0;
        model->d = given->d;
        return true;
    }
    if (given->d >= 0 || model->d == 0) return false;
    model->d--;
    return true;
}

/* Chooses the differences. A regressor that they remove is dropped, and a difference that gaps
 * leave without a start is taken back. */
static wold_status prepare_any(wold_problem *problem, wold_workspace *workspace,
                               wold_kept_regressors *regressors, wold_arima *model,
                               wold_restrictions restrictions, wold_mean_rule *mean) {
    const wold_arima given = *model;
    const wold_kept_regressors all = *regressors;
    bool screened = model->regressors == 0;
    for (;;) {
        wold_status status = WOLD_OK;
        if (!screened || has_open_differences(model)) {
            status = prepare_levels(problem, workspace, regressors);
            model->regressors = regressors->kept;
            if (status == WOLD_OK) status = wold_choose_differences(problem, model);
            if (status != WOLD_OK) return status;
            if (given.d < 0 && model->d > restrictions.most_d) model->d = restrictions.most_d;
            if (restrictions.mean == WOLD_MEAN_EXCLUDED && wold_difference_count(model) == 0) {
                *regressors = all; /* with no mean, those that make up a constant are needed */
                model->regressors = all.kept;
            }
            screened = true;
        }
        status = prepare(problem, workspace, regressors->data, model, restrictions, mean);
        if (status == WOLD_COLLINEAR) {
            if (!wold_drop_regressor(regressors, problem->columns.culprit, workspace))
                return WOLD_NO_MEMORY;
            model->regressors = regressors->kept;
        } else if (status != WOLD_MISSING || !take_back_difference(&given, model)) {
            return status;
        }
    }
}

wold_status wold_arima_select(wold_workspace *workspace, wold_data data, wold_criterion criterion,
                              wold_arima *model, int *has_mean, wold_fit *fit) {
    const wold_restrictions none = {2, WOLD_MEAN_OPTIONAL, WOLD_MEAN_OPTIONAL};
    return wold_arima_select_within(workspace, data, criterion, none, model, has_mean, fit);
}

wold_status wold_arima_select_within(wold_workspace *workspace, wold_data data,
                                     wold_criterion criterion, wold_restrictions restrictions,
                                     wold_arima *model, int *has_mean, wold_fit *fit) {
    wold_problem problem = {0};
    wold_kept_regressors regressors = {data, model->regressors, model->regressors};
    wold_mean_rule mean = WOLD_MEAN_EXCLUDED;
    int64_t first, end;
    wold_trim(data.values, data.length, &first, &end);
    wold_clear_lags(model);
    wold_limit_orders(model, end - first);
    wold_status status = prepare_any(&problem, workspace, &regressors, model, restrictions, &mean);
    fit->span = (wold_span){problem.nobs, end - 1};
    fit->culprit = -1;
    if (status == WOLD_OK) {
        /* Where a mean is forbidden, only a root next to the unit circle can hold a level up. */
        const bool needs_root = restrictions.mean == WOLD_MEAN_EXCLUDED &&
                                wold_difference_count(model) == 0 &&
                                is_far_from_zero(&problem.series);
        const bool converged = wold_choose_orders(
            &problem, criterion, mean, needs_root ? 1 : LEAST_SELECTED_RADIUS, model, has_mean);
        status = wold_complete_fit(&problem, *has_mean, converged, model, fit);
    }
    wold_restore_regressors(&regressors, model, fit);
    return status;
}
