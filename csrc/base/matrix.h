/* Small matrices, stored by rows. They are square, of side r, unless a shape is given. */
#ifndef WOLD_MATRIX_H
#define WOLD_MATRIX_H

#include "workspace.h"

/* product = a b. It skips the zeros of a, which are most of a companion matrix. */
void wold_multiply_shaped(wold_workspace *workspace, int rows, int inner, int columns,
                          const double *a, const double *b, double *product);

static inline void wold_multiply(wold_workspace *workspace, int r, const double *a, const double *b,
                                 double *product) {
    wold_multiply_shaped(workspace, r, r, r, a, b, product);
}

void wold_transpose(int r, const double *matrix, double *transposed);
void wold_set_identity(int r, double *matrix);

/* Gauss-Jordan elimination, which destroys `matrix`. Returns log |det|. */
double wold_invert(wold_workspace *workspace, int r, double *matrix, double *inverse);

/* Replaces the symmetric `sum` by the solution of X = T X T' + sum, doubling the number of terms
 * of its series each time. Returns how many terms it took, or 0 if T is not stable.
 * scratch: 3 r r. */
int64_t wold_solve_lyapunov(wold_workspace *workspace, int r, const double *transition, double *sum,
                            double *scratch);

#endif
