/* A search that is guided by a completed series; see likelihood/problem.h. */
#ifndef WOLD_GUIDED_H
#define WOLD_GUIDED_H

#include "local_search.h"

/* Renews the guide at the descent's model and follows its peak, until the two agree. The guide may
 * be dropped, and the descent then goes on to the exact peak. */
void wold_settle_guide(wold_local_search *local, wold_descent *descent, wold_arima *model);

/* What a guided search has learnt about the peaks. Starts as all zeros. */
enum { WOLD_REMEMBERED_RIVALS = 8 };
typedef struct {
    bool best_is_scored;
    double exact_best;                     /* the exact objective at the best peak */
    double beaten[WOLD_REMEMBERED_RIVALS]; /* how far below the best the guide puts those that have
                                              lost */
    int count;
} wold_rivals;

/* Searches from `start`, which is overwritten. If that finds a peak whose exact likelihood is
 * higher, it becomes `best`. */
void wold_challenge_with_guide(wold_local_search *local, wold_rivals *rivals, wold_descent *best,
                               wold_descent *trial, wold_arima *start);

/* Takes a descent, guided or not, to the exact peak. Returns whether it ended at one. */
bool wold_finish_search(wold_local_search *local, wold_descent *descent, wold_arima *model);

#endif
