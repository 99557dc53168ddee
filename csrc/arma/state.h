#ifndef WOLD_STATE_H
#define WOLD_STATE_H

#include "arima.h"

/* The state that a plain model leaves. It is `likelihood`'s one model, and x has this mean. */
wold_status wold_plain_state(wold_plain *likelihood, const wold_arima *model, const double *values,
                             double mean, wold_state *state);

#endif
