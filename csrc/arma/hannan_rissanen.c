#include "hannan_rissanen.h"

#include "polynomial.h"

/* Solves a symmetric system given by its lower triangle, in place. An unknown that the earlier ones
 * make redundant becomes 0. */
static void solve_normal_equations(double *matrix, double *vector, int n) {
    for (int k = 0; k < n; k++) {
        double pivot = matrix[k * n + k];
        matrix[k * n + k] = pivot > 1e-9 ? 1 / pivot : 0;
        for (int i = k + 1; i < n; i++) {
            double factor = matrix[i * n + k] * matrix[k * n + k];
            for (int j = k + 1; j <= i; j++) matrix[i * n + j] -= factor * matrix[j * n + k];
            vector[i] -= factor * vector[k];
        }
    }
    for (int k = n - 1; k >= 0; k--) {
        for (int i = k + 1; i < n; i++) vector[k] -= matrix[i * n + k] * vector[i];
        vector[k] *= matrix[k * n + k];
    }
}

bool wold_hannan_rissanen(wold_series *series, const wold_arma *model) {
    const int p = model->p, q = model->q, m = p + q;
    int spare = series->n / 8 < 12 ? (int)(series->n / 8) : 12, order = q > 0 ? m + spare : p;
    double *memory = wold_take_doubles(&series->workspace->arena, 4 * order + q + 2 + m * (m + 1));
    if (!memory || !wold_series_need_lags(series, order + 1)) return false;
    double *long_ar = memory, *pacf = long_ar + order, *scratch = pacf + order;
    double *variances = scratch + order, *psi = variances + order + 1;
    double *vector = psi + q + 1, *matrix = vector + m;
    wold_kernels()->levinson(series->lags, order, long_ar, pacf, variances, scratch);
    wold_impulse_response(long_ar, order, NULL, 0, psi, q + 1);

    /* With unit innovation variance, x[t] has covariance psi[j] with the innovation j steps back.
     */
    double unit = variances[order] > 0 ? 1 / variances[order] : 0;
    for (int i = 0; i < m; i++) {
        vector[i] = i < p ? unit * series->lags[i + 1] : psi[i - p + 1];
        for (int j = 0; j <= i; j++) {
            if (i < p) matrix[i * m + j] = unit * series->lags[i - j];
            else if (j < p) matrix[i * m + j] = i - p >= j ? psi[i - p - j] : 0;
            else matrix[i * m + j] = i == j;
        }
    }
    solve_normal_equations(matrix, vector, m);
    for (int k = 0; k < p; k++) model->ar[k] = vector[k];
    for (int k = 0; k < q; k++) model->ma[k] = vector[p + k];
    return true;
}
