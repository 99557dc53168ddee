#ifndef WOLD_HANNAN_RISSANEN_H
#define WOLD_HANNAN_RISSANEN_H

#include "arma/model.h"
#include "base/series.h"

/* Rough coefficients for a model of the given orders: fit a long autoregression, then regress the
 * series on its own past and on past innovations. All of it comes from the lag products. The roots
 * may lie anywhere. Each factor is estimated as if the others were not
 * there. False if memory ran out. */
bool wold_hannan_rissanen(wold_series *series, wold_arima *model);

#endif
