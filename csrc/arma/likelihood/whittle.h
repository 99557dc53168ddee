#ifndef WOLD_WHITTLE_H
#define WOLD_WHITTLE_H

#include "plain.h"

/* Scores the models by Whittle's objective: from circular lag products where few are needed and
 * their error is below `tolerance`, or else from the periodogram. False if that was cut short. */
bool wold_whittle_score(wold_plain *likelihood, double tolerance);

#endif
