/* The steps that fit.c, select.c and apply.c share. */
#ifndef WOLD_CONCLUDE_H
#define WOLD_CONCLUDE_H

#include "arima.h"
#include "problem.h"

#define WOLD_LOGLIK_ACCURACY 1e-7

/* Estimates the rest of `model` from its lag coefficients, and fills in `fit`. Resets the arena. */
wold_status wold_conclude(wold_problem *problem, bool include_mean, bool converged,
                          wold_arima *model, wold_fit *fit);

/* Whether every root of every polynomial has a modulus above `radius`. */
bool wold_all_roots_beyond(const wold_arima *model, double radius);

/* The state that a plain model leaves. It is `likelihood`'s one model, and x has this mean. */
wold_status wold_plain_state(wold_likelihood *likelihood, const wold_arima *model,
                             const double *values, double mean, const wold_state *state);

#endif
