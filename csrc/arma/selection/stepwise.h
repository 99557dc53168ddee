/* The choice of orders, once the differences are known. */
#ifndef WOLD_STEPWISE_H
#define WOLD_STEPWISE_H

#include "arma/arima.h"
#include "arma/likelihood/problem.h"

/* Lowers the model's orders to those that a series of this length can bear. */
void wold_limit_orders(wold_arima *model, int64_t length);

/* `model` comes with the largest orders, and leaves with the best ones and their coefficients.
 * Every root stays beyond `least_radius`.
 * Returns whether their search converged. See the workspace for an interrupt or lack of memory. */
bool wold_choose_orders(wold_problem *problem, wold_criterion criterion, wold_mean_rule mean,
                        double least_radius, wold_arima *model, int *has_mean);

#endif
