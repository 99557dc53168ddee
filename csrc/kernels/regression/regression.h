/* The normal equations of a regression with many columns, most of whose products are 0. */
#ifndef WOLD_KERNELS_REGRESSION_H
#define WOLD_KERNELS_REGRESSION_H

#include "kernels/common.h"

enum { WOLD_PANEL_ROWS = 8 };

/* The lower triangle of a symmetric matrix, in panels of WOLD_PANEL_ROWS rows. A panel holds its
 * columns from `first`, a multiple of WOLD_PANEL_ROWS, to the end of its diagonal block, one after
 * the other. Entries to the left of that are 0. */
typedef struct {
    int64_t first;
    double *values;
} wold_panel;

typedef struct {
    int64_t size;
    wold_panel *panels;
} wold_skyline;

static inline double *wold_skyline_entry(const wold_skyline *matrix, int64_t row, int64_t column) {
    const wold_panel *panel = &matrix->panels[row / WOLD_PANEL_ROWS];
    return panel->values + (column - panel->first) * WOLD_PANEL_ROWS + row % WOLD_PANEL_ROWS;
}

enum { WOLD_RUNNING_BLOCK = 8 * WOLD_MAX_LANES };

#define WOLD_REGRESSION_KERNELS(X)                                                                 \
    X(dot, double, (const double *x, const double *y, int64_t n))                                  \
    X(add_scaled, void, (double *to, double scale, const double *from, int64_t n))                 \
    X(add_running_products, void, (double *sums, int64_t lags, const double *x, int64_t n))        \
    X(factor_skyline, void,                                                                        \
      (wold_interrupt interrupt, wold_skyline * matrix, double *inverse_diagonal))
WOLD_REGRESSION_KERNELS(WOLD_KERNEL_PROTOTYPE)

#endif
