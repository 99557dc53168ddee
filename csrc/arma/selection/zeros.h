/* What 0 is to a series. These decide whether an undifferenced model has a mean, where a criterion
 * cannot: a few values seldom prove a level, but that is no reason to forecast 0. */
#ifndef WOLD_ZEROS_H
#define WOLD_ZEROS_H

#include "arma/model.h"

/* Whether a good share of the values lie on each side of 0, so that 0 may be their mean. */
bool wold_is_around_zero(wold_data data);

/* Whether most values are exactly 0, in the whole series and in its later half. Such a series keeps
 * returning to 0, so it has no unit root, and its other values are no outliers. */
bool wold_is_intermittent(wold_data data);

/* Whether an intermittent series ends in a run of zeros too long for its own past to explain. */
bool wold_has_died_out(wold_data data);

#endif
