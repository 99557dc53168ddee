#include "screening.h"

#include <math.h>

#include "base/algebra.h"
#include "tuning.h"

/* Whittle's likelihood ratio for `count` independent ordinates whose mean is `level`. */
static double gain_of(double count, double level) { return count * (level - 1 - log(level)); }

static void consider_band(wold_screening *screening, int side, double width, double independent,
                          double level) {
    const wold_band band = {gain_of(independent, level), width, level};
    if (band.gain > screening->ends[side].gain) screening->ends[side] = band;
    screening->gain = fmax(screening->gain, band.gain);
}

wold_screening wold_screen_spectrum(wold_residual_spectrum *spectrum) {
    const wold_kernel_table *kernels = wold_kernels();
    enum { MOST_WIDTHS = 64 }; /* a 64-bit count cannot be halved more often */
    double *sums = spectrum->ordinates, range[MOST_WIDTHS][2], ends[MOST_WIDTHS][2];
    int widths = 0;
    int64_t count = spectrum->last;
    for (; count % 2 == 0; widths++) {
        count /= 2;
        kernels->add_neighbours(sums, count, sums, range[widths]);
        ends[widths][0] = sums[0];
        ends[widths][1] = sums[count - 1];
    }
    double mean = 0;
    for (int64_t k = 0; k < count; k++) mean += sums[k] / (double)spectrum->last;

    wold_screening screening = {mean};
    double size = 2;
    for (int w = 0; w < widths; w++, size *= 2) {
        double independent = size * spectrum->independent;
        for (int side = 0; side < 2; side++) {
            screening.gain =
                fmax(screening.gain, gain_of(independent, range[w][side] / (size * mean)));
            consider_band(&screening, side, WOLD_PI * size / (double)spectrum->last, independent,
                          ends[w][side] / (size * mean));
        }
    }
    return screening;
}

/* Runs phi(B) / theta(B) through v in place, from its start or, with a `step` of -1, its end. */
static void filter(const wold_arma *model, double *v, int64_t count, int step) {
    if (step < 0) v += count - 1;
    for (int64_t t = count - 1; t > 0; t--) {
        for (int j = 0; j < model->p && j < t; j++)
            v[t * step] -= model->ar[j] * v[(t - 1 - j) * step];
    }
    for (int64_t t = 1; t < count; t++) {
        for (int j = 0; j < model->q && j < t; j++)
            v[t * step] -= model->ma[j] * v[(t - 1 - j) * step];
    }
}

/* Bands too wide for the blocks, and lack of fit anywhere, from the residuals' first
 * autocorrelations.
 */
static void measure_broad_bands(const double *lags, double n, wold_screening *screening) {
    double squares = 0;
    for (int k = 1; k <= RESIDUAL_LAGS; k++) squares += lags[k] * lags[k];
    *screening = (wold_screening){lags[0], (n * squares / (lags[0] * lags[0]) - RESIDUAL_LAGS) / 2};
    for (int side = 0; side < 2; side++) {
        for (int size = FEWEST_BAND_LAGS; size <= RESIDUAL_LAGS; size *= 2) {
            double level = 1;
            for (int k = 1; k < size; k++)
                level += (side && k % 2 ? -2 : 2) * (1 - (double)k / size) * lags[k] / lags[0];
            consider_band(screening, side, WOLD_PI / size, n / (2 * size), level);
        }
    }
}

/* The variance of sums over `size` steps is the level of a band about pi / size wide. */
static void measure_narrow_bands(double *sums, int64_t count, double variance, int side,
                                 wold_screening *screening) {
    for (double size = SHORTEST_BLOCK; count >= FEWEST_BLOCKS; size *= 2) {
        double level = wold_dot(sums, sums, count) / ((double)count * size * variance);
        double range[2];
        consider_band(screening, side, WOLD_PI / size, (double)count / 2, level);
        wold_kernels()->add_neighbours(sums, count /= 2, sums, range);
    }
}

bool wold_screen_ends(wold_series *series, const wold_arma *model, int64_t memory,
                      wold_screening *screening) {
    wold_arena *arena = &series->workspace->arena;
    const int64_t response = (int64_t)(SCREENED_MEMORY_SHARE * (double)memory);
    const int64_t reach = response + RESIDUAL_LAGS + model->p + 1;
    const int64_t taps = wold_round_up(SHORTEST_BLOCK + response, WOLD_LAG_BLOCK);
    const int64_t count = (series->n - taps) / SHORTEST_BLOCK + 1;
    double *lags = wold_take_doubles(arena, 2 * reach);
    double *weights = wold_take_doubles(arena, 2 * taps);
    double *const sums[2] = {wold_take_doubles(arena, count), wold_take_doubles(arena, count)};
    if (arena->failed || !wold_series_need_lags(series, reach)) return false;

    for (int64_t k = 0; k < reach; k++) lags[reach - 1 + k] = lags[reach - 1 - k] = series->lags[k];
    filter(model, lags, 2 * reach - 1, 1);
    filter(model, lags, 2 * reach - 1, -1);
    measure_broad_bands(lags + reach - 1, (double)series->n, screening);

    for (int side = 0; side < 2; side++) {
        double *w = weights + side * taps;
        for (int64_t j = 0; j < taps; j++)
            w[j] = j < taps - SHORTEST_BLOCK ? 0 : side && j % 2 ? -1 : 1;
        filter(model, w, taps, -1);
    }
    wold_kernels()->decimate(series->x, SHORTEST_BLOCK, count, weights, taps, sums);
    for (int side = 0; side < 2; side++)
        measure_narrow_bands(sums[side], count, screening->mean / (double)series->n, side,
                             screening);
    return true;
}
