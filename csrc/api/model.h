/* Checks a caller's wold_model, and turns it into the core's. */
#ifndef WOLD_API_MODEL_H
#define WOLD_API_MODEL_H

#include "arma/arima.h"
#include "call.h"

typedef enum { WOLD_KNOWN_ORDERS, WOLD_ORDERS_TO_FIT, WOLD_LARGEST_ORDERS } wold_orders_use;

typedef struct {
    wold_arima arima; /* its arrays are the caller's */
    double sigma2;
    /* How many seasons the caller has, the first included, and which of them each season of `arima`
     * is. One whose orders are all 0 is left out there. */
    int given_seasons, places[WOLD_MAX_SEASONS];
} wold_given_model;

/* Does not look at the arrays. */
wold_status wold_read_orders(const wold_model *given, wold_orders_use use, wold_given_model *model);

bool wold_has_arrays(const wold_arima *model);
bool wold_is_data(const wold_arima *model, wold_data data);

/* Also checks the coefficients and the data. */
wold_status wold_read_known_model(const wold_model *given, wold_data data, wold_given_model *model);

#endif
