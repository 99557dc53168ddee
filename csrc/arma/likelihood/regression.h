/* The exact likelihood of several nearby models for a series with regressors or gaps: by the normal
 * equations of indicators.h or by the Kalman filter, whichever is cheaper and accurate enough. */
#ifndef WOLD_REGRESSION_H
#define WOLD_REGRESSION_H

#include "indicators.h"
#include "kalman.h"

typedef struct {
    wold_design design;
    wold_kalman_scorer kalman;
    bool fit_mean;  /* whether the first column is used */
    double caution; /* at most 1; it falls if a shortened filter proved too short */
    wold_normal_equations equations; /* of the last model that took the indicators' path */
} wold_regression;

/* `kalman` has the columns as the Kalman filter reads them: the levels, with NaN at the data's
 * gaps, if there are gaps. `differences` has the n differences of each, with any values in the
 * gaps, and the data's are changed. The first column is the mean's. Failure shows in the arena. */
void wold_regression_init(wold_regression *regression, wold_kalman_scorer kalman,
                          double **differences, int64_t n);

static inline int wold_used_columns(const wold_regression *regression) {
    return regression->design.count - !regression->fit_mean;
}

/* As wold_seasonal_score. Unless it is NULL, `factor` gets the Cholesky factor of the used columns'
 * weighted products under the first model, as a square matrix. */
wold_path wold_regression_score(wold_regression *regression, const wold_products *models,
                                wold_path path, double tolerance, double bias, wold_scores *scores,
                                double *factor);

/* Scores the one model by indicators as accurately as results are reported, and fills the gaps.
 * False if the Kalman filter is cheaper or more accurate, or if that was cut short. */
bool wold_regression_solve(wold_regression *regression, const wold_products *models,
                           wold_scores *scores);

/* The `residuals` of wold_fill_gaps, under the first model. False if that would cost more than it
 * saves, would be inaccurate, or was cut short. */
bool wold_regression_complete(wold_regression *regression, const wold_products *models,
                              wold_scores *scores, double *residuals);

#endif
