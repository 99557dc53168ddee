#include <float.h>
#include <math.h>
#include <string.h>

#include "arma/polynomial.h"
#include "spectral.h"

/* Replaces x by its innovations under Burg's autoregression, and returns its sum of squares. The
 * first `order` come from the shorter predictors, scaled to the variance of the rest. */
static double prewhiten(double *x, int64_t n, int order, double *backward, double *ar) {
    const wold_kernel_table *kernels = wold_kernels();
    memcpy(backward, x, (size_t)n * sizeof *x);
    double squares, products = kernels->burg_step(x, backward, n, 0, &squares), total = squares / 2;
    for (int k = 1; k <= order; k++) {
        double dropped = x[k - 1] * x[k - 1] + backward[n - k] * backward[n - k];
        double partial = squares > dropped ? 2 * products / (squares - dropped) : 0;
        partial = fmax(-1, fmin(1, partial));
        products = kernels->burg_step(x + k, backward, n - k, partial, &squares);
        wold_step_up(ar, k - 1, partial);
        for (int t = 0; t < k; t++) x[t] *= sqrt((1 - partial) * (1 + partial));
    }
    return total;
}

wold_status wold_log_periodogram(wold_workspace *workspace, const double *values, int64_t length,
                                 int order, double mean, double *ar, wold_log_summary *summary,
                                 double *power) {
    const wold_kernel_table *kernels = wold_kernels();
    wold_series series;
    wold_status status = wold_series_read(&series, workspace, values, length,
                                          (wold_read_options){0, 2 * order + 3, mean});
    if (status != WOLD_OK) return status;
    const int64_t n = series.n, interior = (n - 1) / 2;
    double *backward = wold_take_doubles(&workspace->arena, n + WOLD_MAX_LANES);
    if (!backward || !wold_need_fourier(workspace, n))
        return wold_unless_cut_short(workspace, status);
    if (!power) power = backward;

    double variance = prewhiten(series.x, n, order, backward, ar) / (double)n;
    double least;
    wold_report_work(workspace, 4 * (double)order * (double)n);
    wold_fourier_transform(&workspace->fourier, &(wold_signal){series.x, n, 1},
                           &(wold_ordinates){1 / sqrt((double)n), power});
    wold_survey all = kernels->survey(power + 1, interior);
    *summary = (wold_log_summary){series.scale,
                                  variance,
                                  kernels->log_sum(power + 1, interior, &least) / (double)interior,
                                  all.sum / (double)interior,
                                  power[0],
                                  power[n / 2]};

    /* The transform's rounding is relative to its largest ordinate. The input's own is a noise
     * whose level the ordinates must clear on the integrated_ar; chance takes single ones far below
     * that.
     */
    double largest = fmax(all.largest, fmax(power[0], power[n / 2]));
    if (least > 16 * DBL_EPSILON * DBL_EPSILON * largest &&
        summary->mean_log > 2 * log(series.rounding)) {
        return WOLD_OK;
    }
    summary->mean_log = -INFINITY;
    return WOLD_CONSTANT;
}
