#include "lag_regression.h"

#include <math.h>
#include <string.h>

#include "base/algebra.h"

/* Cross-products cannot tell a smaller share of a sum of squares from their own rounding. */
static const double LEAST_SHARE = 1e-13;

int64_t wold_rows_with_lags(const wold_lag_regression *regression, int64_t lags) {
    int64_t rows = 0;
    for (int64_t r = 0; r < regression->run_count; r++) {
        const int64_t length = regression->runs[r].end - regression->runs[r].first;
        if (length > lags) rows += length - lags;
    }
    return rows;
}

/* The products are symmetric, and only their lower triangle is kept. */
static double *entry(const wold_lag_factor *products, int i, int j) {
    return products->factor + (i > j ? i * products->size + j : j * products->size + i);
}

/* Adds the n rows from position `first` on. Moving two lags back by one step changes their product
 * by one term at each end, so only the products with x[t] itself need a pass over the values. */
static void add_rows(const wold_lag_regression *regression, int64_t first, int64_t n, int lags,
                     wold_lag_factor *products) {
    const wold_kernel_table *kernels = wold_kernels();
    const int others = regression->other_count, response = products->size - 1;
    const double *x = regression->x + first;

    *entry(products, 0, 0) += (double)n;
    for (int i = 0; i < others; i++) {
        const double *column = regression->others[i] + first;
        *entry(products, 1 + i, 0) += kernels->survey(column, n).sum;
        for (int j = 0; j <= i; j++)
            *entry(products, 1 + i, 1 + j) +=
                kernels->dot(column, regression->others[j] + first, n);
        for (int k = 0; k <= lags; k++)
            *entry(products, k ? others + k : response, 1 + i) += kernels->dot(column, x - k, n);
    }

    double sum = kernels->survey(x, n).sum;
    for (int apart = 0; apart <= lags; apart++) {
        if (apart) sum += x[-apart] - x[n - apart];
        const int column = apart ? others + apart : response;
        double product = kernels->dot(x, x - apart, n);
        *entry(products, column, 0) += sum;
        *entry(products, response, column) += product;
        for (int k = 1; k + apart <= lags; k++) {
            product += x[-k] * x[-k - apart] - x[n - k] * x[n - k - apart];
            *entry(products, others + k + apart, others + k) += product;
        }
    }
}

bool wold_factor_lag_regression(wold_workspace *workspace, const wold_lag_regression *regression,
                                int lags, wold_lag_factor *result) {
    const int size = 2 + regression->other_count + lags;
    double *matrix = wold_take_doubles(&workspace->arena, (int64_t)size * (size + 1));
    if (!matrix) return false;
    memset(matrix, 0, (size_t)size * (size_t)size * sizeof *matrix);
    *result = (wold_lag_factor){matrix, size, wold_rows_with_lags(regression, lags)};

    for (int64_t r = 0; r < regression->run_count; r++) {
        const int64_t first = regression->runs[r].first + lags, n = regression->runs[r].end - first;
        if (n <= 0) continue;
        if (wold_report_work(workspace, (double)size * (3 * (double)n + size))) return false;
        add_rows(regression, first, n, lags, result);
    }

    double *scales = matrix + size * size;
    for (int i = 0; i < size; i++) {
        double *row = matrix + i * size;
        scales[i] = row[i] > 0 ? 1 / sqrt(row[i]) : 0;
        for (int j = 0; j <= i; j++) row[j] *= scales[i] * scales[j];
    }
    wold_cholesky(matrix, size, size, LEAST_SHARE);
    return !wold_report_work(workspace, (double)size * size * size / 6);
}

double wold_share_left(const wold_lag_factor *result, int columns) {
    const double *rest = result->factor + (result->size - 1) * result->size + columns;
    return wold_dot(rest, rest, result->size - columns);
}
