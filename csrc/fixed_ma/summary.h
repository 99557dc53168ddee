/* From a group of series to their sufficient statistics. */
#ifndef WOLD_FIXED_MA_SUMMARY_H
#define WOLD_FIXED_MA_SUMMARY_H

#include "fixed_ma.h"
#include "group.h"

/* The values of a group, or of one series for all its members. */
typedef struct {
    const group *together;
    const double *alone; /* if `together` is NULL */
    int64_t n;
} wold_group_values;

typedef struct {
    wold_workspace *workspace;
    wold_fixed_ma model;
    group *root, *shocks, *last_values; /* as in wold_summary */
    double *shock_cov, log_det;         /* which do not depend on the data */
    group *rows;                        /* scratch, like the rest */
    double *column, *sources, *loadings;
} wold_summariser;

/* Failure shows in the arena. */
wold_summariser wold_summariser_new(wold_workspace *workspace, wold_fixed_ma model);
wold_summary wold_summary_new(wold_arena *arena, wold_fixed_ma model, int64_t n);

void wold_summarise_group(wold_summariser *summariser, wold_group_values x);

/* Copies out one member's statistic. */
void wold_summary_of_member(const wold_summariser *summariser, int member, wold_summary summary);

#endif
