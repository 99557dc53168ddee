/* A series and its regressors, made ready for a search among models with the same differences. */
#ifndef WOLD_PROBLEM_H
#define WOLD_PROBLEM_H

#include "kalman.h"

typedef struct {
    wold_data data;
    wold_series series; /* the differences, less a least-squares fit, with gaps interpolated */
    int64_t nobs;       /* how many differences the likelihood is of */
    bool constant;      /* nothing varies beyond rounding */
    int culprit;        /* after WOLD_COLLINEAR: the first regressor that adds nothing */

    bool plain; /* which of these scores its models */
    wold_plain likelihood;
    wold_kalman kalman;

    /* The Kalman filter's columns are the mean, orthogonalised regressors and the data. Row c says
     * how much of the mean and of each regressor column c holds. */
    double *loadings;
} wold_problem;

/* For orders up to those of `model`, whose coefficients must be finite. `centred` takes out the
 * mean of the differences, and so requires that one is fitted. */
wold_status wold_problem_init(wold_problem *problem, wold_workspace *workspace, wold_data data,
                              const wold_arima *model, bool centred, int64_t fewest);

void wold_problem_fit_mean(wold_problem *problem, bool fit_mean);

/* The scores of the last models to be scored. */
static inline const wold_scores *wold_problem_scores(const wold_problem *problem) {
    return problem->plain ? &problem->likelihood.scores : &problem->kalman.scores;
}

/* The series.n residuals of a model that has just been scored, with 0 where there is none. */
bool wold_problem_residuals(wold_problem *problem, const wold_arima *model, double *residuals);

/* Fills each gap of x with the straight line across it. `gaps` holds NaN where they are. */
void wold_interpolate(double *x, const double *gaps, int64_t n);

/* In place; returns how many values are left, and puts zeros after them. */
int64_t wold_difference(double *x, int64_t n, const wold_arima *model);

#endif
