/* A series made ready for the likelihood of one known model. */
#ifndef WOLD_LOGLIK_H
#define WOLD_LOGLIK_H

#include "likelihood/regression.h"

typedef struct {
    /* The differences of x - X beta, less their mean. `observed` is how many the likelihood
     * is of. */
    wold_series series;
    wold_products models;
    wold_scores scores;
    wold_regression regression; /* only with gaps; the fields below belong to it */
    const double *values[2];
    double means[2], *differences[2];
} wold_known_problem;

wold_status wold_known_problem_init(wold_known_problem *known, wold_workspace *workspace,
                                    const wold_arima *model, wold_data data);

#endif
