/* Szego's limit of the log determinant, D = sum of k c[k]^2, where c[k] is the coefficient of
 * B^k in the logarithm of the model's moving-average form.
 *
 * The logarithm is a sum over the roots, so D has a closed form. Two inverse roots x and y, of
 * factors with the periods s and t and least common multiple m, add
 *     -gcd(s, t) log(1 - x^(m / s) y^(m / t))
 * if both are AR roots or both MA roots, and otherwise take that off. */
#ifndef WOLD_KERNELS_SZEGO_H
#define WOLD_KERNELS_SZEGO_H

#include "companion.h"

/* 1 - c[0] B^period - ... */
typedef struct {
    int period, order;
    lanes *c;
    bool is_ar;
} polynomial;

/* The sum of log(1 - x y) over all pairs of a polynomial's own inverse roots. Levinson-Durbin gives
 * it as the sum of k log(1 - partial[k]^2). */
static lanes log_own_pairs(const polynomial *a, lanes *sensitivity, lanes *c) {
    product all = empty_product();
    lanes share = splat(1);
    for (int k = 0; k < a->order; k++) c[k] = a->c[k];
    for (int k = a->order - 1; k >= 0; k--) {
        const lanes partial = c[k], shrink = (1 - partial) * (1 + partial), growth = 1 / shrink;
        step_up(c, k, -partial);
        for (int j = 0; j < k; j++) c[j] *= growth;
        share *= shrink;
        multiply(&all, share);
    }
    *sensitivity += a->order / share;
    return log_product(all);
}

/* The polynomial whose inverse roots are those of `a` to this power: the characteristic polynomial
 * of F^power, by the Faddeev-LeVerrier recursion. */
static void raise_roots(const polynomial *a, int power, lanes *raised, lanes *scratch) {
    const int r = a->order;
    lanes *last = carve(&scratch, r), *column = carve(&scratch, r);
    for (int i = 0; i < r; i++) last[i] = splat(i == r - 1);
    for (int k = 0; k < r; k++) {
        apply_power(r, a->c, power, last);
        lanes trace = {0};
        for (int i = 0; i < r; i++) column[i] = last[i];
        for (int j = r - 1; j >= 0; j--) {
            trace += column[j];
            apply_companion(r, a->c, column, column);
        }
        raised[k] = trace / (double)(k + 1);
        last[r - 1] -= raised[k];
    }
}

/* The sum of log(1 - x^u y^v) over the inverse roots x of `a` and y of `b`, which is the logarithm
 * of det b'(F^u), with F the companion matrix of `a`, and b' having the inverse roots y^v. */
static lanes log_mixed_pairs(const polynomial *a, int u, const polynomial *b, int v,
                             lanes *sensitivity, lanes *scratch) {
    if (v > u || (v == u && b->order < a->order))
        return log_mixed_pairs(b, v, a, u, sensitivity, scratch);
    lanes *raised = b->c;
    if (v > 1) {
        raised = carve(&scratch, b->order);
        raise_roots(b, v, raised, scratch);
    }
    polynomial_in_power(a->order, a->c, u, 1, raised, b->order, scratch);
    return log_abs_det(a->order, scratch, sensitivity);
}

/* `sensitivity` becomes the result's rounding error, in units of DBL_EPSILON. */
static lanes szego_limit(const factor *factors, int factor_count, lanes *sensitivity,
                         lanes *scratch) {
    polynomial all[2 * WOLD_MOST_FACTORS];
    int count = 0;
    for (const factor *f = factors; f < factors + factor_count; f++) {
        lanes *negated = carve(&scratch, f->q);
        for (int k = 0; k < f->q; k++) negated[k] = -f->ma[k];
        if (f->p > 0) all[count++] = (polynomial){f->period, f->p, f->ar, true};
        if (f->q > 0) all[count++] = (polynomial){f->period, f->q, negated, false};
    }
    lanes limit = {0};
    *sensitivity = splat(0);
    for (const polynomial *a = all; a < all + count; a++) {
        for (const polynomial *b = all; b <= a; b++) {
            const int common = wold_common_divisor(a->period, b->period);
            lanes of_pair = {0};
            const lanes sum = b == a ? log_own_pairs(a, &of_pair, scratch)
                                     : 2 * log_mixed_pairs(a, b->period / common, b,
                                                           a->period / common, &of_pair, scratch);
            limit += (double)(a->is_ar == b->is_ar ? -common : common) * sum;
            *sensitivity += (double)common * of_pair;
        }
    }
    return limit;
}

#endif
