/* Fourier transforms of real series. */
#ifndef WOLD_FOURIER_H
#define WOLD_FOURIER_H

#include "arena.h"
#include "kernels/kernels.h"

#define WOLD_PI 3.141592653589793

/* The plan for one length, kept until another is asked for. Starts as all zeros. */
typedef struct {
    wold_arena memory;
    int64_t length;
    wold_fft_plan plan;
    double *data[2];
    wold_roots roots; /* exp(-2 pi i k / length) for k <= length / 4 */
} wold_fourier;

/* The shortest length of at least n that transforms at full speed. */
int64_t wold_fast_length(int64_t n);

/* Plans for a length from wold_fast_length. False if memory ran out. */
bool wold_fourier_prepare(wold_fourier *fourier, int64_t length);

/* power[k] = scale |sum of x[t] exp(-2 pi i k t / length)|^2, for k <= length / 2 and n <= length.
 */
void wold_fourier_power(wold_fourier *fourier, const double *x, int64_t n, double scale,
                        double *power);

/* The lag products of x, from its `power` with scale 1: lags[k] for k <= length / 2. Those up to
 * length - n are free of wrap-around. */
void wold_fourier_lags(wold_fourier *fourier, const double *power, double *lags);

#endif
