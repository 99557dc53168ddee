/* Screens the starts of a search, by how much likelihood the first fit could still gain from bands
 * of frequencies that it misjudges. */
#ifndef WOLD_SCREENING_H
#define WOLD_SCREENING_H

#include "residual_spectrum.h"

/* A band of frequencies whose level differs from the rest. */
typedef struct {
    double gain;  /* in log-likelihood, from giving the band a level of its own */
    double width; /* in radians */
    double level; /* relative to the rest */
} wold_band;

typedef struct {
    double mean;       /* of the ordinates: Whittle's sum of squares */
    double gain;       /* of the best band anywhere */
    wold_band ends[2]; /* the best narrow ones at the angles 0 and pi */
} wold_screening;

/* Tries bands of every width that is a power of two. Overwrites the ordinates. */
wold_screening wold_screen_spectrum(wold_residual_spectrum *spectrum);

/* The same without a Fourier transform, and so blind to narrow bands away from the angles 0 and pi.
 * `memory` is that of wold_plain_lags, and far below n. False if it was cut short. */
bool wold_screen_ends(wold_series *series, const wold_arma *model, int64_t memory,
                      wold_screening *screening);

#endif
