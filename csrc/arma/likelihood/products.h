/* Tables of several models of the same orders, factor by factor, and what each path would cost for
 * them. Costs are rough counts of processor cycles for one vector of models. */
#ifndef WOLD_PRODUCTS_H
#define WOLD_PRODUCTS_H

#include "arma/model.h"
#include "paths.h"

/* Makes room for WOLD_MOST_MODELS of up to these orders. Failure shows in the arena. */
void wold_products_init(wold_products *models, const wold_arima *largest, wold_arena *arena);

void wold_products_set_orders(wold_products *models, const wold_arima *model);

/* Between a model and place `index` of the table. Getting also sets the model's orders. */
void wold_products_put(wold_products *models, int index, const wold_arima *model);
void wold_products_get(const wold_products *models, int index, wold_arima *model);

/* Makes this the only model. */
void wold_products_set_model(wold_products *models, const wold_arima *model);

/* The same tables by rising period, without the factors that have no coefficient, but with at least
 * one. With them comes each factor's memory in the first model: the steps after which the impulse
 * response of its MA part is below exp(-WOLD_NEGLIGIBLE_LOG). */
typedef struct {
    wold_products models;
    double memory[WOLD_MOST_FACTORS];
    double ar_degree, ma_degree, total_memory;
} wold_active_factors;

wold_active_factors wold_find_active_factors(const wold_products *models, int64_t n);

/* Finds the cheapest split for the cycles path. Returns its cost, or infinity if there is none. */
double wold_plan_cycles(const wold_active_factors *active, int64_t n, int data_columns,
                        wold_split *split);

/* Multiplies each of `count` columns of n values by the inverse covariance matrix of model `index`;
 * see kernels/seasonal/solve.c. Takes scratch from the brief arena. False if that was cut short. */
bool wold_solve_columns(wold_workspace *workspace, const wold_active_factors *active, int index,
                        double *const *columns, int count, int64_t n, wold_scores *scores);

/* `lost` values start the differences, if the filter runs on the levels. */
double wold_kalman_cost(const wold_active_factors *active, int64_t n, int columns, int64_t gaps,
                        int lost);

#endif
