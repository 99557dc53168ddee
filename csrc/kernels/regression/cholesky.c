/* Replaces a skyline matrix M by its Cholesky factor, M = L L':
 *     L[i, j] = (M[i, j] - sum over k < j of L[i, k] L[j, k]) / L[j, j].
 * A column whose pivot is not positive becomes 0. Entries above the diagonal mean nothing.
 *
 * matrix: whole panels, whose spare rows are 0.
 * inverse_diagonal: gets 1 / L[j, j], or 0, for as many. */
#include <math.h>

#include "kernels/lanes.h"
#include "regression.h"

/* A tile is a panel's rows by LANES columns, which takes eight vectors at every instruction set. */
enum { ROWS = WOLD_PANEL_ROWS, HEIGHT = ROWS / LANES };

/* Finds LANES columns of `panel` from `column` on. `above` is the panel that holds those rows. */
INLINE void factor_tile(wold_panel *panel, const wold_panel *above, int64_t column,
                        double *inverse_diagonal) {
    const int64_t from = panel->first > above->first ? panel->first : above->first;
    const double *own = panel->values + (from - panel->first) * ROWS;
    const double *other = above->values + (from - above->first) * ROWS + column % ROWS;
    double *target = panel->values + (column - panel->first) * ROWS;
    lanes tile[LANES][HEIGHT];
    UNROLL for (int j = 0; j < LANES; j++) {
        UNROLL for (int h = 0; h < HEIGHT; h++) tile[j][h] = load(target + j * ROWS + h * LANES);
    }
    UNROLL_2 for (int64_t k = from; k < column; k++, own += ROWS, other += ROWS) {
        UNROLL for (int j = 0; j < LANES; j++) {
            UNROLL for (int h = 0; h < HEIGHT; h++) tile[j][h] -= other[j] * load(own + h * LANES);
        }
    }
    UNROLL for (int j = 0; j < LANES; j++) {
        UNROLL for (int k = 0; k < j; k++) {
            UNROLL for (int h = 0; h < HEIGHT; h++) tile[j][h] -= other[k * ROWS + j] * tile[k][h];
        }
        if (panel == above) {
            UNROLL for (int h = 0; h < HEIGHT; h++)
                store(target + j * ROWS + h * LANES, tile[j][h]);
            const double pivot = other[j * ROWS + j];
            inverse_diagonal[column + j] = pivot > 0 ? 1 / sqrt(pivot) : 0;
        }
        UNROLL for (int h = 0; h < HEIGHT; h++) {
            tile[j][h] *= inverse_diagonal[column + j];
            store(target + j * ROWS + h * LANES, tile[j][h]);
        }
    }
}

void KERNEL(factor_skyline)(wold_interrupt interrupt, wold_skyline *matrix,
                            double *inverse_diagonal) {
    for (int64_t row = 0; row < matrix->size; row += ROWS) {
        wold_panel *panel = &matrix->panels[row / ROWS];
        const double width = (double)(row + ROWS - panel->first);
        if (interrupt.poll(interrupt.context, width * width / 2)) return;
        for (int64_t column = panel->first; column < row; column += LANES)
            factor_tile(panel, &matrix->panels[column / ROWS], column, inverse_diagonal);
        for (int64_t column = row; column < row + ROWS; column += LANES)
            factor_tile(panel, panel, column, inverse_diagonal);
    }
}
