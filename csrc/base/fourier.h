/* Fourier transforms of real series of any length, in O(n log n). */
#ifndef WOLD_FOURIER_H
#define WOLD_FOURIER_H

#include "fft_plan.h"

/* The plan for one length, kept until another is asked for. Starts as all zeros. */
typedef struct {
    wold_arena memory;
    int64_t length;
    int64_t size; /* half of an even length that is not tiny, or else all of it */
    wold_fft_plan plan;
    wold_roots roots; /* exp(-2 pi i k / length) for k <= length / 4, if size is half */
    /* Only for a length with a large prime factor, which is transformed as `size` complex values:
     * those values, Bluestein's chirp, and the conjugate of its conjugate's transform. */
    double *data[2], *chirp[2], *response[2];
    /* The last taper that was asked for. */
    double *taper, taper_share, taper_squares;
} wold_fourier;

/* False if memory ran out. */
bool wold_fourier_prepare(wold_fourier *fourier, int64_t length);

/* Sets `taper` to a split cosine bell that covers `share` of the length at each end. */
bool wold_fourier_prepare_taper(wold_fourier *fourier, double share);

/* The sum of signal[t] exp(-2 pi i k t / length), for k <= length / 2. */
void wold_fourier_transform(wold_fourier *fourier, const wold_signal *signal, wold_ordinates *out);

/* The lag products of a series from its unscaled `power`, for a length from wold_fast_length:
 * lags[k] for k <= length / 2. Those up to length - n are free of wrap-around. */
void wold_fourier_lags(wold_fourier *fourier, const double *power, double *lags);

#endif
