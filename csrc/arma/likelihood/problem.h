/* A series and its regressors, made ready for a search among models with the same differences.
 *
 * With gaps or regressors every exact likelihood is a regression, which is costly for a long
 * series. Its search is then guided: it runs on a complete series, the data less the regressors'
 * effect with the gaps filled in, and that guide is renewed as the model improves. */
#ifndef WOLD_PROBLEM_H
#define WOLD_PROBLEM_H

#include "columns.h"
#include "plain.h"
#include "regression.h"
#include "seasonal.h"

typedef enum { WOLD_PLAIN_SCORER, WOLD_SEASONAL_SCORER, WOLD_REGRESSION_SCORER } wold_scorer;

typedef struct {
    wold_data data;
    wold_series
        series; /* the differences, at first less a least-squares fit and with gaps interpolated */
    int64_t nobs;                    /* how many differences the likelihood is of */
    bool constant;                   /* nothing varies beyond rounding */
    wold_orthogonal_columns columns; /* unless the model is plain and there is no gap */

    wold_scorer scorer, exact_scorer; /* they differ while the search is guided */
    wold_plain plain;
    wold_seasonal seasonal;
    wold_regression regression;
    wold_products models; /* for the last two, which share them and `scores` */
    wold_scores scores;
} wold_problem;

/* For orders up to those of `model`, whose coefficients must be finite. `centred` takes out the
 * mean of the differences, and so requires that one is fitted. */
wold_status wold_problem_init(wold_problem *problem, wold_workspace *workspace, wold_data data,
                              const wold_arima *model, bool centred, int64_t fewest);

/* For a plain model of n padded values that need no scaling. Failure shows in the arena. */
void wold_plain_problem_init(wold_problem *problem, wold_workspace *workspace, double *x, int64_t n,
                             const wold_arima *model, bool fit_mean);

void wold_problem_fit_mean(wold_problem *problem, bool fit_mean);

static inline bool wold_is_guided(const wold_problem *problem) {
    return problem->scorer != problem->exact_scorer;
}

/* From now on the search scores models exactly. */
static inline void wold_drop_guide(wold_problem *problem) {
    problem->scorer = problem->exact_scorer;
}

/* Makes the guide anew under this model. If it cannot, it drops the guide and returns false. */
bool wold_renew_guide(wold_problem *problem, const wold_arima *model);

/* Scores problem->models, by a scorer other than the plain one. See wold_seasonal_score. */
void wold_problem_score(wold_problem *problem, wold_scorer scorer, double tolerance, double bias);

/* The scores of the last models to be scored. */
static inline const wold_scores *wold_problem_scores(const wold_problem *problem) {
    return problem->scorer == WOLD_PLAIN_SCORER ? &problem->plain.scores : &problem->scores;
}

/* The series.n residuals of a model that has just been scored, with 0 where there is none.
 * `variances` may be NULL. */
bool wold_problem_residuals(wold_problem *problem, const wold_arima *model, double *residuals,
                            double *variances);

#endif
