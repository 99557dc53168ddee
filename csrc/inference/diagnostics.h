/* Whether a model's standardised residuals are uncorrelated, Gaussian and of one variance. */
#ifndef WOLD_DIAGNOSTICS_H
#define WOLD_DIAGNOSTICS_H

#include "arma/apply.h"
#include "portmanteau.h"

enum { WOLD_FEWEST_DIAGNOSED = 5 }; /* residuals, for one lag in the ARCH test */

typedef struct {
    wold_portmanteau ljung_box;
    double skewness, kurtosis;
    double arch; /* Engle's statistic: rows times R^2, of the squares regressed on their past */
    int64_t arch_lags;
} wold_diagnostics;

wold_status wold_diagnose(wold_workspace *workspace, const wold_arima *model, wold_data data,
                          wold_portmanteau_options options, wold_diagnostics *result);

#endif
