/* The likelihood from the steady filter phi(B) / theta(B), corrected for how it was started.
 *
 * Let a be the filter's output from value p on, from any carry, and h the impulse response of
 * 1 / theta(B). The true innovations are a + H (true carry - that carry), with H[t, i] = h[t - i].
 * So the likelihood needs only the cross products of H, a and the filter's output for a constant:
 * with C the carry's share of the q unknowns, P their precisions, and b = C'H'a,
 *     S = a'a - b' (P + C'H'H C)^-1 b,   D = log det(P + C'H'H C) + the AR part's own.
 *
 * filter.h and summary.h are two ways to get those products. Both need MA roots on or outside the
 * unit circle. */
#ifndef WOLD_KERNELS_STEADY_H
#define WOLD_KERNELS_STEADY_H

#include "presample.h"

typedef struct {
    lanes *with_h; /* q rows by COLUMNS: H' times H, the constant's output and a */
    lanes constant_squares, cross, data_squares;
    lanes largest_term; /* of those that went into data_squares */
} steady_sums;

INLINE void score_from_sums(int q, const wold_sample *sample, presample *o, const steady_sums *sums,
                            wold_scores *scores, int first, lanes *scratch) {
    lanes *normal = carve(&scratch, COLUMNS * COLUMNS);
    lanes *partial = carve(&scratch, q * COLUMNS);
#define NORMAL(i, j) normal[(i) * COLUMNS + (j)]

    /* partial = H' (column c), where column c = its own output + H carry[:, c]. */
    for (int k = 0; k < q; k++) {
        for (int c = 0; c < COLUMNS; c++) {
            lanes sum = c < q ? splat(0) : sums->with_h[k * COLUMNS + c];
            for (int j = 0; j < q; j++) {
                sum += sums->with_h[k * COLUMNS + j] * o->carry[j * COLUMNS + c];
            }
            partial[k * COLUMNS + c] = sum;
        }
    }
    for (int i = 0; i < COLUMNS; i++) {
        for (int c = i; c < COLUMNS; c++) {
            lanes sum = i < q && c == i ? o->precision[i] : splat(0);
            for (int k = 0; k < q; k++) {
                sum += o->carry[k * COLUMNS + i] * partial[k * COLUMNS + c];
                if (i >= q) sum += sums->with_h[k * COLUMNS + i] * o->carry[k * COLUMNS + c];
            }
            NORMAL(i, c) = sum;
        }
    }
    NORMAL(CONSTANT, CONSTANT) += o->constant_squares + sums->constant_squares;
    NORMAL(CONSTANT, DATA) += o->cross + sums->cross;
    NORMAL(DATA, DATA) += o->data_squares + sums->data_squares;
    lanes largest_term = larger(sums->largest_term, NORMAL(DATA, DATA));

    product pivots = empty_product();
    for (int k = 0; k < q; k++) {
        multiply(&pivots, NORMAL(k, k));
        lanes inverse = 1 / NORMAL(k, k);
        for (int i = k + 1; i < COLUMNS; i++) {
            lanes factor = NORMAL(k, i) * inverse;
            for (int c = i; c < COLUMNS; c++) NORMAL(i, c) -= factor * NORMAL(k, c);
        }
    }
    o->constant_squares = NORMAL(CONSTANT, CONSTANT);
    o->cross = NORMAL(CONSTANT, DATA);
    o->data_squares = NORMAL(DATA, DATA);
#undef NORMAL
    lanes log_det = log_product(pivots) - log_product(o->ar_precision);
    write_plain_scores(sample, o, log_det, largest_term, scores, first);
}

#endif
