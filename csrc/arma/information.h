/* Whittle's information matrix of a model's lag coefficients for one observation, and its inverse.
 * Rows and columns run over ar and ma, and then the sar and sma of each season. */
#ifndef WOLD_INFORMATION_H
#define WOLD_INFORMATION_H

#include "model.h"

wold_status wold_information(wold_workspace *workspace, const wold_arima *model, double *matrix);

/* n times the covariance matrix of the estimates. Coefficients that `estimated` does not mark get
 * 0; NULL marks all. Those of a polynomial with a root on the unit circle get NaN, and the others
 * infinity if the information is singular. */
wold_status wold_lag_covariance(wold_workspace *workspace, const wold_arima *model,
                                const unsigned char *estimated, double *covariance);

#endif
