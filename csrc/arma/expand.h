/* A model's factors multiplied out into sparse polynomials, and recursions on those. */
#ifndef WOLD_EXPAND_H
#define WOLD_EXPAND_H

#include "model.h"

/* Makes room for `stride` models of up to these orders. Failure shows in the arena. */
void wold_expanded_init(wold_expanded *models, const wold_arima *model, int stride,
                        wold_arena *arena);

/* Multiplies out the polynomials into place `index`; the differences only if `integrated`. */
void wold_expand(wold_expanded *models, int index, const wold_arima *model, bool integrated);

/* Fills v[from .. to) by the recursion v[t] = intercept + sum of values v[t - lag] of the first
 * model, from zeros before v[0]. With `add`, what v[t] held is added in. An interrupt leaves the
 * rest unset. */
void wold_ar_recursion(wold_workspace *workspace, const wold_sparse *ar, int stride,
                       double intercept, bool add, double *v, int64_t from, int64_t to);

/* Resets the arena and expands one model, with stride 1. False if memory ran out. */
bool wold_expand_one(wold_expanded *polynomials, const wold_arima *model, wold_arena *arena);

/* For such polynomials: the constant in the recursion of `integrated_ar`, and the first n psi
 * weights. */
double wold_intercept(const wold_expanded *polynomials, const wold_arima *model);
void wold_psi(wold_workspace *workspace, const wold_expanded *polynomials, int64_t n, double *psi);

#endif
