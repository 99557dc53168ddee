/* The tests of Ljung and Box and of Box and Pierce, on the pairs of values that exist. */
#ifndef WOLD_PORTMANTEAU_H
#define WOLD_PORTMANTEAU_H

#include "base/series.h"

typedef struct {
    bool weighted;    /* Ljung-Box, and not Box-Pierce */
    int64_t lags;     /* 0 for the default */
    int64_t model_df; /* how many AR and MA coefficients were fitted */
    int64_t period;   /* the default lags span two of these, if the series is long enough */
} wold_portmanteau_options;

typedef struct {
    double statistic;
    int64_t nobs, lags;
    int64_t df; /* the lags at which there are pairs, less model_df */
} wold_portmanteau;

/* Leaves the centred values in `series`. WOLD_MISSING if gaps leave no degree of freedom. */
wold_status wold_portmanteau_test(wold_workspace *workspace, const double *values, int64_t length,
                                  wold_portmanteau_options options, wold_series *series,
                                  wold_portmanteau *result);

#endif
