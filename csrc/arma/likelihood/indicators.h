/* The exact likelihood of one model with regressors and gaps, from the normal equations.
 *
 * Each gap holds some value and has an indicator, which is 1 there and 0 elsewhere. With X the
 * indicators and Z the inverse covariance matrix of the levels, S is what generalised least squares
 * on X and the regressors leaves, and D gains log det X'Z X. Gaps further apart than the filter's
 * memory do not interact, so that matrix is banded, and the cost follows their number and not the
 * period. */
#ifndef WOLD_INDICATORS_H
#define WOLD_INDICATORS_H

#include "arma/expand.h"
#include "products.h"

typedef struct {
    wold_workspace *workspace;
    wold_arima differences;   /* the model's, with no coefficients */
    wold_sparse differencing; /* the same multiplied out */
    int count;                /* of columns: the mean, the regressors and the data */
    double **columns;         /* n differences each; NULL is a column of ones */
    int64_t n;
    int64_t gap_count, *gaps; /* positions among the levels, rising */
    double *levels; /* if not NULL, the data's; their gaps are kept in step with the differences */
} wold_design;

/* The Cholesky factor of the normal equations of the gaps and the `used` last columns. It lasts
 * until the brief arena is reset. */
typedef struct {
    wold_skyline factor;
    int used;
    int64_t reach;           /* gaps this far apart are taken not to interact */
    const double *predictor; /* the filter on the levels, `reach` long, up to its sign */
    double truncation;       /* an estimate of the error from that, in the log-likelihood */
    double from_fill;        /* the part of it that better values in the gaps would remove */
} wold_normal_equations;

/* In processor cycles, for one model. `tail` is as for wold_score_by_indicators. */
double wold_indicator_cost(const wold_design *design, const wold_active_factors *active, int used,
                           double tail);

/* Scores model `index`. With a `reach` of 0 it finds one, past which the filter's impulse response
 * has `tail` of its norm left. False if that was cut short. */
bool wold_score_by_indicators(const wold_design *design, const wold_active_factors *active,
                              int index, int used, double tail, int64_t reach,
                              wold_normal_equations *equations, wold_scores *scores);

/* Puts each gap's conditional mean into the data column. If `residuals` is not NULL, it gets the
 * data less the regressors' effect, with a fixed pseudo-random draw from the gaps' conditional
 * distribution. */
void wold_fill_gaps(wold_design *design, const wold_normal_equations *equations, double *residuals);

#endif
