/* The coordinates of the search, as in plain/angles.c: each partial autocorrelation of each
 * polynomial is the sine of an angle.
 *
 * angles: a row for each coefficient, factor by factor and AR first, laid out as the tables of
 * `models`, which this fills.   scratch: as many vectors as the largest order. */
#include "kernels/likelihood.h"
#include "seasonal.h"

static void fill_table(const double *angles, int order, int stride, double largest, double sign,
                       double *table, lanes *coefficients) {
    for (int k = 0; k < order; k++)
        step_up(coefficients, k, largest * sine(load(angles + k * stride)));
    for (int k = 0; k < order; k++) store(table + k * stride, sign * coefficients[k]);
}

void KERNEL(factors_from_angles)(const double *angles, wold_products *models, void *scratch) {
    const int stride = models->stride;
    for (int first = 0; first < models->count; first += LANES) {
        const double *row = angles + first;
        for (int f = 0; f < models->factor_count; f++) {
            wold_factor_table *factor = &models->factors[f];
            fill_table(row, factor->p, stride, WOLD_LARGEST_AR_PACF, 1, factor->ar + first,
                       scratch);
            row += factor->p * stride;
            fill_table(row, factor->q, stride, 1, -1, factor->ma + first, scratch);
            row += factor->q * stride;
        }
    }
}
