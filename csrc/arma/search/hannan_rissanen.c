#include "hannan_rissanen.h"

#include "base/algebra.h"
#include "tuning.h"

/* From the lag products at multiples of `step`. */
static bool estimate(wold_series *series, int step, wold_arma *model) {
    const int p = model->p, q = model->q, m = p + q;
    const int most_spare = step > 1 ? EXTRA_SEASONAL_AR_LAGS : EXTRA_AR_LAGS;
    const int64_t room = series->n / step / VALUES_PER_EXTRA_LAG;
    const int order = q > 0 ? m + (room < most_spare ? (int)room : most_spare) : p;
    if (m == 0) return true;
    double *memory = wold_take_doubles(&series->workspace->arena, 5 * order + q + 3 + m * (m + 1));
    if (!memory || !wold_series_need_lags(series, step > 1 ? 1 : order + 1)) return false;
    double *lags = memory;
    memory += order + 1;
    for (int64_t k = 0; k <= order; k++) {
        int64_t lag = k * step;
        lags[k] = lag < series->lag_count ? series->lags[lag]
                  : lag < series->n
                      ? wold_kernels()->dot(series->x, series->x + lag, series->n - lag)
                      : 0;
    }
    double *long_ar = memory, *pacf = long_ar + order, *scratch = pacf + order;
    double *variances = scratch + order, *psi = variances + order + 1;
    double *vector = psi + q + 1, *matrix = vector + m;
    wold_kernels()->levinson(wold_interrupt_of(series->workspace), lags, order, long_ar, pacf,
                             variances, scratch);
    if (series->workspace->stopped) return false;
    for (int t = 0; t <= q; t++) {
        psi[t] = t == 0;
        for (int j = 0; j < t; j++) psi[t] += long_ar[j] * psi[t - 1 - j];
    }

    /* With unit innovation variance, x[t] has covariance psi[j] with the innovation j
     * steps back. */
    double unit = variances[order] > 0 ? 1 / variances[order] : 0;
    for (int i = 0; i < m; i++) {
        vector[i] = i < p ? unit * lags[i + 1] : psi[i - p + 1];
        for (int j = 0; j <= i; j++) {
            if (i < p) matrix[i * m + j] = unit * lags[i - j];
            else if (j < p) matrix[i * m + j] = i - p >= j ? psi[i - p - j] : 0;
            else matrix[i * m + j] = i == j;
        }
    }
    wold_cholesky(matrix, m, m, LEAST_START_PIVOT);
    wold_solve_lower(matrix, m, m, vector);
    wold_solve_upper(matrix, m, m, vector);
    for (int k = 0; k < p; k++) model->ar[k] = vector[k];
    for (int k = 0; k < q; k++) model->ma[k] = vector[p + k];
    return true;
}

bool wold_hannan_rissanen(wold_series *series, wold_arima *model) {
    for (int s = 0; s < model->season_count; s++) {
        if (!estimate(series, model->seasons[s].period, &model->seasons[s].arma)) return false;
    }
    return estimate(series, 1, &model->regular);
}
