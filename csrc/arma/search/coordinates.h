/* A model's lag coefficients as a point for the optimiser, in the order ar, ma, then sar and sma of
 * each season.
 *
 * A polynomial with all its lags is given by angles, as in kernels/plain/angles.c. That map would
 * not keep zeros, so one with a list of lags is given by its coefficients. */
#ifndef WOLD_COORDINATES_H
#define WOLD_COORDINATES_H

#include "arma/model.h"

int wold_dimension(const wold_arima *model);

/* Roots that are not outside the unit circle are pushed out first. Lags that a list leaves out are
 * set to 0 in `model`. */
void wold_to_point(wold_arima *model, double *point);

/* Returns by what share of their size listed MA roots had to be pushed out to reach the unit
 * circle, or infinity if the AR part is not stationary. */
double wold_from_point(const double *point, wold_arima *model);

/* Scales all roots so that the smallest reaches the radius, if it lies inside. Returns by how much
 * it fell short. */
double wold_push_out_ma_roots(double *ma, int q, double radius);

#endif
