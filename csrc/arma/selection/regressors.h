/* The regressors that a selection keeps. It fits a model of those alone, which is then widened to
 * all the columns that were given. */
#ifndef WOLD_SELECTION_REGRESSORS_H
#define WOLD_SELECTION_REGRESSORS_H

#include "arma/arima.h"

typedef struct {
    wold_data data; /* with the kept columns only */
    int given, kept;
    /* In the workspace's kept arena, and NULL until a column is dropped. */
    int *places;    /* of the kept columns among the given */
    double *matrix; /* what data.exog then points to */
} wold_kept_regressors;

/* `column` counts the kept ones. False if memory ran out. */
bool wold_drop_regressor(wold_kept_regressors *regressors, int column, wold_workspace *workspace);

/* Moves beta, its errors and their correlations to the places of the given columns. A dropped
 * column gets 0 for all of those, and its correlation of 0 with itself is what marks it. */
void wold_restore_regressors(const wold_kept_regressors *regressors, wold_arima *model,
                             wold_fit *fit);

#endif
