/* Fourier transforms. */
#ifndef WOLD_KERNELS_FOURIER_H
#define WOLD_KERNELS_FOURIER_H

#include "kernels/common.h"

enum { WOLD_LARGEST_RADIX = 61 };

/* Roots of unity, a vector at a time, as the product of one number and one vector. That takes an
 * eighth of the memory, and of the planning, that a full table would. */
typedef struct {
    double *coarse; /* real and imaginary parts alternating */
    double *fine;   /* a vector of real parts, then one of imaginary parts */
} wold_roots;

/* One side of a Fourier transform's rectangle. */
typedef struct {
    int64_t length;
    int stages, radices[64];
    double *roots;     /* exp(-2 pi i k / length), real and imaginary parts alternating */
    int64_t *position; /* where output k lies after the stages */
} wold_fft_side;

/* A complex transform of length first.length * second.length. Arrays of complex numbers are split:
 * [0] real parts, [1] imaginary parts. */
typedef struct {
    int64_t length;
    wold_fft_side first, second;
    wold_roots twiddles; /* coarse: for each vector of columns and each row; fine: for each row */
    double *middle[2];
    void *column;
} wold_fft_plan;

/* The n values (x[t] scale + shift) taper[t], then zeros. `taper` may be NULL. */
typedef struct {
    const double *x;
    int64_t n;
    double scale, shift;
    const double *taper;
} wold_signal;

static inline double wold_signal_at(const wold_signal *signal, int64_t t) {
    if (t >= signal->n) return 0;
    return (signal->x[t] * signal->scale + signal->shift) * (signal->taper ? signal->taper[t] : 1);
}

/* Where to put a transform, times `scale`, up to half its length. Any array may be NULL. */
typedef struct {
    double scale;
    double *power, *re, *im; /* power is the squared modulus */
} wold_ordinates;

#define WOLD_FOURIER_KERNELS(X)                                                                    \
    X(fft, void, (const wold_fft_plan *plan, double *const data[2]))                               \
    X(multiply_complex, void, (double *const data[2], double *const by[2], int64_t n))             \
    X(split_pairs, void, (const wold_signal *signal, int64_t pairs, double *const data[2]))        \
    X(unfold_real, void,                                                                           \
      (double *const data[2], int64_t pairs, const wold_roots *roots, wold_ordinates *out))
WOLD_FOURIER_KERNELS(WOLD_KERNEL_PROTOTYPE)

#endif
