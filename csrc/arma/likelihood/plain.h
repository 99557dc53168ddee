/* The exact likelihood of several nearby plain ARMA models for one series, by the cheapest path
 * that is accurate enough. */
#ifndef WOLD_PLAIN_H
#define WOLD_PLAIN_H

#include "paths.h"

typedef struct {
    wold_series *series;
    wold_sample sample;
    wold_models models; /* the caller fills these in */
    wold_scores scores;
    void *scratch;
    double spent_on_filter; /* multiply-adds since lag products were last computed */
} wold_plain;

/* Makes room for orders up to (p, q). False if memory ran out. */
bool wold_plain_init(wold_plain *likelihood, wold_series *series, int p, int q, bool fit_mean);

/* Makes this the only model. False if it is not stationary. */
bool wold_plain_set_model(wold_plain *likelihood, const double *ar, const double *ma);

/* Scores the models, whose MA roots lie on or outside the unit circle unless `path` is the
 * innovations. With WOLD_ANY_PATH the estimated error is below `tolerance` if a path can do that.
 * Returns the path taken, which for a model out of the summary's reach is the filter. */
wold_path wold_plain_score(wold_plain *likelihood, wold_path path, double tolerance);

/* Runs the innovations recursion over the last `count` values. */
void wold_plain_innovations(wold_plain *likelihood, int64_t count,
                            wold_innovations_outputs *outputs);

/* How many lag products a summary of the first model needs. */
int64_t wold_plain_lags(const wold_plain *likelihood);

/* wold_decay_length of the first model. */
int64_t wold_plain_decay_length(const wold_plain *likelihood);

#endif
