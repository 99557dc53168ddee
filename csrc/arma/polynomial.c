#include "polynomial.h"

#include <math.h>

bool wold_to_pacf(const double *coefficients, int n, int sign, double stretch, double *pacf) {
    const wold_dd shrink = wold_dd_reciprocal((wold_dd){stretch});
    wold_dd a[WOLD_MAX_ORDER], power = {-sign};
    for (int j = 0; j < n; j++) {
        power = wold_dd_multiply(power, shrink);
        a[j] = wold_dd_multiply(power, (wold_dd){coefficients[j]});
    }
    return wold_step_down(a, n, 0, pacf);
}

bool wold_step_down(wold_dd *a, int n, int lowest, double *pacf) {
    for (int k = n - 1; k >= lowest; k--) {
        const wold_dd partial = a[k];
        pacf[k] = partial.high;
        if (!(fabs(pacf[k]) < 1)) return false;
        if (k == 0 || pacf[k] == 0) continue;
        const wold_dd square = wold_dd_multiply(partial, partial);
        const wold_dd scale =
            wold_dd_reciprocal(wold_dd_add((wold_dd){1}, (wold_dd){-square.high, -square.low}));
        for (int i = 0; 2 * i < k; i++) {
            const wold_dd low = a[i], high = a[k - 1 - i];
            a[i] = wold_dd_multiply(scale, wold_dd_add(low, wold_dd_multiply(partial, high)));
            a[k - 1 - i] =
                wold_dd_multiply(scale, wold_dd_add(high, wold_dd_multiply(partial, low)));
        }
    }
    return true;
}

void wold_step_up(double *ar, int order, double partial) {
    for (int i = 0; 2 * i < order; i++) {
        double low = ar[i], high = ar[order - 1 - i];
        ar[i] = low - partial * high;
        ar[order - 1 - i] = high - partial * low;
    }
    ar[order] = partial;
}

bool wold_roots_beyond(const double *coefficients, int n, int sign, double radius) {
    double pacf[WOLD_MAX_ORDER];
    return wold_to_pacf(coefficients, n, sign, 1 / radius, pacf);
}

void wold_multiply_polynomial(double *coefficients, int n, const double *factor, int m, int sign) {
    for (int k = n + m - 1; k >= 0; k--) {
        double sum = (k < n ? coefficients[k] : 0) + (k < m ? factor[k] : 0);
        for (int j = 0; j < m && j < k; j++) {
            if (k - 1 - j < n) sum += sign * factor[j] * coefficients[k - 1 - j];
        }
        coefficients[k] = sum;
    }
}

#define UNROLL _Pragma("GCC unroll 6")

/* Inlined with q as a constant where it is small, since every likelihood calls it. */
static inline __attribute__((always_inline)) int64_t decay_length_of(const double *ma, int q,
                                                                     int64_t limit) {
    /* Square z modulo the polynomial whose roots are the inverse MA roots. The remainder of z^k is
     * at least rho^k in size, and it holds what repeated roots add to that. */
    const double log_negligible = -WOLD_NEGLIGIBLE_LOG;
    double power[WOLD_MAX_ORDER], square[2 * WOLD_MAX_ORDER];
    if (q == 0) return 0;
    UNROLL for (int j = 0; j < q; j++) power[j] = q == 1 ? -ma[0] : j == 1;
    for (int64_t k = 1; k < limit; k *= 2) {
        double size = 0;
        UNROLL for (int j = 0; j < q; j++) size += fabs(power[j]);
        if (size < (q == 1 ? 1 : 1e-4)) {
            double steps = q + (double)k * log_negligible / log(size + 1e-300);
            return steps < (double)limit ? (int64_t)steps + 1 : limit;
        }
        if (8 * k > limit) break;
        UNROLL for (int j = 0; j < 2 * q - 1; j++) {
            double sum = 0;
            UNROLL for (int i = j < q ? 0 : j - q + 1; i <= j && i < q; i++) {
                sum += power[i] * power[j - i];
            }
            square[j] = sum;
        }
        UNROLL for (int j = 2 * q - 2; j >= q; j--) {
            UNROLL for (int i = 0; i < q; i++) square[j - 1 - i] -= ma[i] * square[j];
        }
        UNROLL for (int j = 0; j < q; j++) power[j] = square[j];
    }
    return limit;
}

int64_t wold_decay_length(const double *ma, int q, int64_t limit) {
    return q == 2   ? decay_length_of(ma, 2, limit)
           : q == 3 ? decay_length_of(ma, 3, limit)
                    : decay_length_of(ma, q, limit);
}
