/* A fit that ends no lower than any model nested in it. */
#ifndef WOLD_THOROUGH_H
#define WOLD_THOROUGH_H

#include "arma/arima.h"

/* As wold_arima_fit. The nested models have the same differences and regressors, but lower orders
 * or no mean. A list of lags is lowered by dropping its highest. A warm start is one more start. */
wold_status wold_fit_thoroughly(wold_workspace *workspace, wold_data data, wold_fit_method method,
                                wold_arima *model, wold_fit *fit);

#endif
