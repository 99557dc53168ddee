/* Fourier transforms.
 *
 * A series of length n = R C is read as a rectangle of R rows by C columns, x[r C + c]. With
 * w(m) = exp(-2 pi i / m), its transform is
 *
 *     X[k + R j] = sum over c of w(C)^(j c) w(n)^(k c) Y[k][c],
 *     Y[k][c]    = sum over r of w(R)^(k r) x[r C + c].
 *
 * So the columns are transformed, with neighbouring columns in the lanes. Then the rows of Y are
 * multiplied by the twiddle factors w(n)^(k c) and transformed, with neighbouring rows in the
 * lanes. Only the step between the two moves numbers across lanes. */
#ifndef WOLD_KERNELS_FOURIER_H
#define WOLD_KERNELS_FOURIER_H

#include "kernels/common.h"

enum { WOLD_LARGEST_RADIX = 127 };

/* Roots of unity, a vector at a time, as the product of one number and one vector. That takes a
 * fraction of the memory, and of the planning, that a full table would. */
typedef struct {
    double *coarse; /* real and imaginary parts alternating */
    double *fine;   /* a vector of real parts, then one of imaginary parts */
} wold_roots;

/* Splits a transform of length radix * part into `radix` of length `part`. In both tables, real and
 * imaginary parts alternate. */
typedef struct {
    int radix;
    int64_t part;
    double *roots;    /* w(radix)^k for k < radix */
    double *twiddles; /* w(radix part)^(j k) for 0 < j < part and, within that, 0 < k < radix */
} wold_fft_stage;

/* The transform of a column, or of a row. */
typedef struct {
    int64_t length;
    int stage_count;
    wold_fft_stage *stages;
    /* Where the stages leave output k modulo length, from a vector below 0 to one above length. */
    int64_t *position;
} wold_fft_side;

typedef struct {
    int64_t length;
    wold_fft_side column, row; /* of lengths R and C */
    /* w(length)^(k c) is coarse[k / F][c] times fine[k % F][c], where F = 2^fine_shift. */
    wold_roots twiddles;
    int fine_shift;
    /* The rectangle, in strips of R pairs of vectors: a strip holds a pair's worth of columns. */
    double *strips;
    double *row_scratch; /* C pairs of vectors */
} wold_fft_plan;

/* The n values (x[t] scale + shift) taper[t], then zeros. `taper` may be NULL. */
typedef struct {
    const double *x;
    int64_t n;
    double scale, shift;
    const double *taper;
    const double *upcoming; /* NULL, or a guess at the next signal, to fetch early but never read */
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
    X(real_fft, void,                                                                              \
      (const wold_fft_plan *plan, const wold_signal *signal, const wold_ordinates *out))           \
    X(cosine_fft, void, (const wold_fft_plan *plan, const double *power, double *lags))            \
    X(fft, void,                                                                                   \
      (const wold_fft_plan *plan, double *const data[2], double *const by[2], int64_t n))          \
    X(multiply_complex, void, (double *const data[2], double *const by[2], int64_t n))             \
    X(read_real, void, (const wold_signal *signal, int64_t n, double *const data[2]))              \
    X(write_ordinates, void, (double *const data[2], int64_t n, const wold_ordinates *out))        \
    X(split_pairs, void, (const wold_signal *signal, int64_t pairs, double *const data[2]))        \
    X(unfold_real, void,                                                                           \
      (double *const data[2], int64_t pairs, const wold_roots *roots, const wold_ordinates *out))
WOLD_FOURIER_KERNELS(WOLD_KERNEL_PROTOTYPE)

#endif
