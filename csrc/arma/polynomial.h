/* Lag polynomials 1 + c[0] B + ... + c[n - 1] B^n. An AR polynomial has c = -ar, so functions take
 * a `sign`: -1 for AR coefficients and +1 for MA ones. */
#ifndef WOLD_POLYNOMIAL_H
#define WOLD_POLYNOMIAL_H

#include <stdbool.h>
#include <stdint.h>

#include "base/double_double.h"
#include "wold.h"

enum { WOLD_AR = -1, WOLD_MA = 1 };

/* Partial autocorrelations of the autoregression with this polynomial, its roots first multiplied
 * by `stretch`. Returns whether all of those roots lie outside the unit circle. */
bool wold_to_pacf(const double *coefficients, int n, int sign, double stretch, double *pacf);

/* The same for AR coefficients, which it overwrites with those of order `lowest`. Each step divides
 * by 1 - partial^2, so near the unit circle every spare digit helps. */
bool wold_step_down(wold_dd *ar, int n, int lowest, double *pacf);

/* Raises an autoregression from `order` coefficients to order + 1. */
void wold_step_up(double *ar, int order, double partial);

/* Whether every root has a modulus above `radius`. */
bool wold_roots_beyond(const double *coefficients, int n, int sign, double radius);

/* Multiplies in place by a polynomial of degree m with the same sign; there is room for n + m. */
void wold_multiply_polynomial(double *coefficients, int n, const double *factor, int m, int sign);

#define WOLD_NEGLIGIBLE_LOG 32

/* The steps after which the impulse response of 1 / theta(B) is below exp(-WOLD_NEGLIGIBLE_LOG), or
 * `limit` if that is less. */
int64_t wold_decay_length(const double *ma, int q, int64_t limit);

#endif
