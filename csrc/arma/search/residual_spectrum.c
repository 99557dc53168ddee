#include "residual_spectrum.h"

#include <math.h>

#include "tuning.h"

static bool prepare(wold_series *series, wold_residual_spectrum *spectrum) {
    spectrum->last = series->fourier_length / 2;
    spectrum->independent = (double)series->n / (double)series->fourier_length;
    if (!spectrum->ordinates) {
        spectrum->ordinates = wold_take_doubles(&series->workspace->arena, spectrum->last + 1);
    }
    return spectrum->ordinates && wold_need_fourier(series->workspace, series->fourier_length);
}

bool wold_divide_periodogram(wold_series *series, const wold_arma *model,
                             wold_residual_spectrum *spectrum) {
    if (!prepare(series, spectrum) || !wold_series_need_power(series)) return false;
    wold_kernels()->whiten(series->power, spectrum->last, &series->workspace->fourier.roots, model,
                           spectrum->ordinates);
    return true;
}

bool wold_transform_residuals(wold_problem *problem, const wold_arima *model,
                              wold_residual_spectrum *spectrum) {
    wold_series *series = &problem->series;
    double *residuals = wold_take_doubles(&series->workspace->arena, series->n);
    if (!residuals || !prepare(series, spectrum) ||
        !wold_problem_residuals(problem, model, residuals, NULL))
        return false;
    wold_fourier_transform(&series->workspace->fourier, &(wold_signal){residuals, series->n, 1},
                           &(wold_ordinates){1, spectrum->ordinates});
    return true;
}

double wold_take_peak(wold_residual_spectrum *spectrum) {
    double *ordinates = spectrum->ordinates, highest = 0;
    const int64_t last = spectrum->last;
    const int64_t reach = LEAST_PEAK_REACH + (int64_t)(PEAK_REACH_SHARE * (double)last);
    int64_t top = last / 2;
    for (int64_t k = REAL_PAIR_ORDINATES; k <= last - REAL_PAIR_ORDINATES; k++) {
        if (ordinates[k] > highest) {
            highest = ordinates[k];
            top = k;
        }
    }
    for (int64_t k = top > reach ? top - reach : 0; k <= top + reach && k <= last; k++) {
        ordinates[k] = 0;
    }
    return WOLD_PI * (double)top / (double)last;
}

double wold_find_trough(const wold_residual_spectrum *spectrum, double share) {
    const double *ordinates = spectrum->ordinates;
    int64_t width = LEAST_TROUGH_ORDINATES + (int64_t)(share * (double)spectrum->last);
    int64_t start = 0;
    double sum = 0, lowest = INFINITY;
    for (int64_t k = 0; k <= spectrum->last; k++) {
        sum += ordinates[k] - (k >= width ? ordinates[k - width] : 0);
        if (k + 1 >= width && sum < lowest) {
            lowest = sum;
            start = k + 1 - width;
        }
    }
    return WOLD_PI * ((double)start + 0.5 * (double)(width - 1)) / (double)spectrum->last;
}
