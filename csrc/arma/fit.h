/* The end of a fit, which fit.c and selection/select.c share. */
#ifndef WOLD_FIT_H
#define WOLD_FIT_H

#include "arima.h"
#include "likelihood/problem.h"

/* Estimates the rest of `model` from its lag coefficients, and fills in `fit`. Resets the arena. */
wold_status wold_complete_fit(wold_problem *problem, bool include_mean, bool converged,
                              wold_arima *model, wold_fit *fit);

#endif
