/* Small dense algebra, off the hot paths. */
#ifndef WOLD_ALGEBRA_H
#define WOLD_ALGEBRA_H

#include <stdint.h>

static inline double wold_dot(const double *a, const double *b, int64_t n) {
    double sum = 0;
    for (int64_t k = 0; k < n; k++) sum += a[k] * b[k];
    return sum;
}

static inline void wold_add_scaled(double *to, double scale, const double *from, int64_t n) {
    for (int64_t k = 0; k < n; k++) to[k] += scale * from[k];
}

/* Replaces the lower triangle of a symmetric matrix, whose rows are `stride` apart, by its Cholesky
 * factor L. A column whose pivot is not above `least` becomes 0. */
void wold_cholesky(double *matrix, int n, int stride, double least);

/* Solve L y = vector, and L' y = vector, in place. An unknown whose column is 0 becomes 0. */
void wold_solve_lower(const double *factor, int n, int stride, double *vector);
void wold_solve_upper(const double *factor, int n, int stride, double *vector);

#endif
