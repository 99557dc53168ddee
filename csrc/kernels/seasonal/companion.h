/* Small matrices that are polynomials in a companion matrix, with a model in each lane.
 *
 * The companion matrix F of 1 - c[0] z - ... - c[r - 1] z^r acts as (F v)[i] = v[i + 1] + c[i]
 * v[0]. Its eigenvalues are the polynomial's inverse roots. Matrices are r by r, column after
 * column. */
#ifndef WOLD_KERNELS_COMPANION_H
#define WOLD_KERNELS_COMPANION_H

#include "filter.h"

/* to = F from. They may be the same. */
INLINE void apply_companion(int r, const lanes *c, const lanes *from, lanes *to) {
    const lanes lead = from[0];
    for (int i = 0; i + 1 < r; i++) to[i] = from[i + 1] + c[i] * lead;
    to[r - 1] = c[r - 1] * lead;
}

INLINE void apply_fixed_power(int r, const lanes *c, int power, lanes *v) {
    lanes held[LARGEST_FIXED_ORDER];
    for (int i = 0; i < r; i++) held[i] = v[i];
    for (int k = 0; k < power; k++) apply_companion(r, c, held, held);
    for (int i = 0; i < r; i++) v[i] = held[i];
}

/* v = F^power v */
SHARED void apply_power(int r, const lanes *c, int power, lanes *v) {
    if (r == 1) apply_fixed_power(1, c, power, v);
    else if (r == 2) apply_fixed_power(2, c, power, v);
    else if (r == 3) apply_fixed_power(3, c, power, v);
    else {
        for (int k = 0; k < power; k++) apply_companion(r, c, v, v);
    }
}

/* matrix = constant I - b[0] F^power - ... - b[count - 1] F^(count power), for r > 0. Horner's rule
 * gives its last column, and each other column is F times the next. */
SHARED void polynomial_in_power(int r, const lanes *c, int power, double constant, const lanes *b,
                                int count, lanes *matrix) {
    lanes *last = matrix + (r - 1) * r;
    for (int i = 0; i < r; i++) last[i] = splat(0);
    for (int k = count - 1; k >= 0; k--) {
        last[r - 1] -= b[k];
        apply_power(r, c, power, last);
    }
    last[r - 1] += constant;
    for (int j = r - 2; j >= 0; j--) apply_companion(r, c, matrix + (j + 1) * r, matrix + j * r);
}

/* log |det matrix|, by Givens rotations, which need no pivoting. Overwrites the matrix. Adds to
 * `sensitivity` how many times the rounding error of an entry the result may be out by. */
SHARED lanes log_abs_det(int r, lanes *matrix, lanes *sensitivity) {
    product all = empty_product();
    for (int k = 0; k < r; k++) {
        lanes *lead = matrix + k * r;
        for (int j = k + 1; j < r; j++) {
            lanes *other = matrix + j * r;
            const lanes norm = square_root(lead[k] * lead[k] + other[k] * other[k]);
            const lanes inverse = 1 / norm;
            const lanes cosine = choose(norm > 0, lead[k] * inverse, splat(1));
            const lanes turn = choose(norm > 0, other[k] * inverse, splat(0));
            lead[k] = norm;
            for (int i = k + 1; i < r; i++) {
                const lanes old = lead[i];
                lead[i] = cosine * old + turn * other[i];
                other[i] = cosine * other[i] - turn * old;
            }
        }
        multiply(&all, magnitude(lead[k]));
        *sensitivity += 1 / magnitude(lead[k]);
    }
    return log_product(all);
}

#endif
