/* The tables that the Fourier kernels read. Failure to allocate shows in the arena. */
#ifndef WOLD_FFT_PLAN_H
#define WOLD_FFT_PLAN_H

#include "arena.h"
#include "kernels/kernels.h"

#define WOLD_PI 3.141592653589793

/* exp(-2 pi i k / length) as the product of two entries from tables of about sqrt(length) each. */
typedef struct {
    int64_t length;
    int shift;
    double *coarse, *fine;
} wold_root_table;

wold_root_table wold_make_roots(wold_arena *arena, int64_t length);

/* For 0 <= k < length. */
static inline void wold_get_root(const wold_root_table *table, int64_t k, double *re, double *im) {
    const double *a = table->coarse + 2 * (k >> table->shift);
    const double *b = table->fine + 2 * (k & ((INT64_C(1) << table->shift) - 1));
    *re = a[0] * b[0] - a[1] * b[1];
    *im = a[0] * b[1] + a[1] * b[0];
}

/* The roots up to `last`, which is at least a vector short of a full turn. */
void wold_plan_roots(wold_roots *roots, wold_arena *arena, const wold_root_table *table,
                     int64_t last);

/* The shape in which to transform real values; see kernels/fourier/fourier.h. */
typedef struct {
    int64_t columns;
    double cost; /* an estimate of the time, which is infinite if the length is not smooth */
} wold_rectangle;

wold_rectangle wold_choose_rectangle(int64_t length);

/* For real values, of the table's length, which is smooth. */
void wold_plan_real_fft(wold_fft_plan *plan, wold_arena *arena, const wold_root_table *table,
                        int64_t columns);

/* For complex values, of the table's length, which is half of one from wold_fast_length. */
void wold_plan_fft(wold_fft_plan *plan, wold_arena *arena, const wold_root_table *table);

/* An estimate of the time of that transform, in the unit of a rectangle's cost. */
double wold_cost_of_fft(int64_t length);

/* Whether no prime factor is above WOLD_LARGEST_RADIX. */
bool wold_is_smooth(int64_t length);

/* The shortest length of at least n that transforms at full speed. */
int64_t wold_fast_length(int64_t n);

#endif
