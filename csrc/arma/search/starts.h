/* The further starts of a full search. */
#ifndef WOLD_STARTS_H
#define WOLD_STARTS_H

#include "guided.h"
#include "scout.h"
#include "screening.h"

/* A search among the models of one order. */
typedef struct {
    wold_problem *problem;
    wold_local_search local;
    wold_descent best, trial;
    wold_arima start;   /* of the next local search */
    wold_arima reduced; /* the best model with lower orders */
    wold_rivals rivals;
    wold_scout scout;
    wold_residual_spectrum spectrum;
    bool white;               /* the first fit left white residuals */
    wold_screening screening; /* what bands of their spectrum could still gain */
} wold_multistart;

/* `best` holds the first peak, and is left at the highest. */
void wold_try_further_starts(wold_multistart *s);

#endif
