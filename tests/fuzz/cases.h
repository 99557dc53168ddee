/* Reads any bytes as the arguments of a call of wold.h. Most are small and valid, so that the work
 * is reached and is quick; a few are long, extreme or wrong. */
#ifndef CASES_H
#define CASES_H

#include <stdbool.h>

#include "wold.h"

/* Past its end it gives zeros, which choose what is ordinary. */
typedef struct {
    const uint8_t *next, *end;
} reader;

typedef struct {
    double *at;
    int64_t count;
} array;

/* Exactly that many NaN, or NULL for a count that is not positive or is past every limit. */
array new_array(int64_t count);

enum { PERIODOGRAM, ACOVF, LEVINSON, INNOVATIONS, LOGLIK, FORECAST, ERRORS, FIT, BATCH };
enum { MORE_SEASONS = 2, BATCH_SERIES = 3, INPUTS = 8 + 2 * MORE_SEASONS };

typedef struct {
    int function;
    int omit;        /* a bit for each argument that may be NULL */
    bool repeat;     /* without a workspace */
    double patience; /* the share of the work between two polls after which it is interrupted */
    int64_t n;
    int64_t reach;    /* lags or steps */
    wold_model model; /* whoever calls with it points it to `seasons` */
    wold_season seasons[MORE_SEASONS];
    bool automatic; /* whether a fit or a batch chooses its orders */
    wold_fit_options options;
    wold_auto_options auto_options;
    int64_t offsets[BATCH_SERIES + 1];
    union {
        array inputs[INPUTS]; /* the caller frees them */
        struct {
            array x, exog, future, ar, ma, sar, sma, beta;
            array more_sar[MORE_SEASONS], more_sma[MORE_SEASONS];
        };
    };
} call;

call read_call(reader *input);

#endif
