/* Times each kernel at the level that WOLD_SIMD names, beside the processor's limits at that level.
 * Prints: name, seconds, work done, the limit's work a second. test_kernels.py builds it. */
#define _POSIX_C_SOURCE 199309L
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

#include "arma/likelihood/problem.h"
#include "kernels/lanes.h"

enum { IN_MEMORY = 40000000, IN_CACHE = 16000, ROUNDS = 40 };

static double now(void) {
    struct timespec t;
    clock_gettime(CLOCK_MONOTONIC, &t);
    return (double)t.tv_sec + 1e-9 * (double)t.tv_nsec;
}

/* The best of several runs, since the limit is the best that the processor does. */
#define BEST_OF(rounds, statement)                                                                 \
    seconds = INFINITY;                                                                            \
    for (int round = 0; round < (rounds); round++) {                                               \
        double start = now();                                                                      \
        statement;                                                                                 \
        seconds = fmin(seconds, now() - start);                                                    \
    }
#define REPORT(name, rounds, statement, work, limit)                                               \
    BEST_OF(rounds, statement)                                                                     \
    printf("%s\t%g\t%g\t%g\n", name, seconds, (double)(work), limit)

static volatile double sink;

static void multiply_and_add(int64_t turns) {
    lanes sums[12], factor = splat(sink);
    UNROLL for (int i = 0; i < 12; i++) sums[i] = splat(i);
    for (int64_t t = 0; t < turns; t++) {
        UNROLL for (int i = 0; i < 12; i++) sums[i] = sums[i] * factor + factor;
    }
    UNROLL for (int i = 1; i < 12; i++) sums[0] += sums[i];
    sink = 0 * lane_sum(sums[0]);
}

static void read_through(const double *x, int64_t n) {
    lanes sums[4] = {0};
    for (int64_t t = 0; t < n; t += 4 * LANES) {
        UNROLL for (int i = 0; i < 4; i++) sums[i] += load(x + t + i * LANES);
    }
    sink = 0 * lane_sum(sums[0] + sums[1] + sums[2] + sums[3]);
}

static void time_passes(wold_arena *arena, const double *x, double bandwidth) {
    const wold_kernel_table *kernels = wold_kernels();
    const int64_t n = IN_MEMORY;
    double seconds, least, *y = wold_take_padded(arena, n);
    REPORT("survey", 3, kernels->survey(x, n), 8 * n, bandwidth);
    REPORT("scale_and_shift", 3, kernels->scale_and_shift(x, n, 1, 2, y), 16 * n, bandwidth);
    REPORT("log_sum", 3, kernels->log_sum(y, n, &least), 8 * n, bandwidth);
    REPORT("difference", 3, kernels->difference(y, n), 8 * n, bandwidth);
}

/* Eight ARMA(2, 2) models at a time, with roots next to the unit circle. */
static void time_likelihoods(wold_series *series, double peak) {
    const int64_t n = series->n, lanes_used = WOLD_MAX_LANES;
    double seconds, ar[] = {0.5, 0.3}, ma[] = {-0.4, -0.5999}, sma[] = {-0.99};
    wold_plain l;
    wold_plain_init(&l, series, 2, 2, true);
    wold_plain_set_model(&l, ar, ma);
    wold_series_need_lags(series, n / 4);
    l.models.count = WOLD_MAX_LANES;
    l.sample.lags = series->lags;
    const wold_kernel_table *k = wold_kernels();
    REPORT("score_by_summary", ROUNDS,
           k->score_by_summary(&l.sample, &l.models, n / 4, &l.scores, l.scratch),
           lanes_used * 6 * (n / 4), peak);
    REPORT("score_by_filter", ROUNDS,
           k->score_by_filter(&l.sample, &l.models, n, &l.scores, l.scratch), lanes_used * 8 * n,
           peak);
    REPORT("score_by_innovations", ROUNDS,
           k->score_by_innovations(&l.sample, &l.models, NULL, &l.scores, l.scratch),
           lanes_used * 28 * n, peak);

    wold_arima model = {
        {1, 1, ar, (double[]){-0.4}}, .season_count = 1, .seasons = {{{0, 1, NULL, sma}, 0, 24}}};
    wold_products models;
    wold_seasonal seasonal;
    wold_products_init(&models, &model, &series->workspace->arena);
    wold_products_set_model(&models, &model);
    wold_seasonal_init(&seasonal, series, &model);
    models.count = WOLD_MAX_LANES;
    REPORT("score_by_kalman", ROUNDS,
           wold_seasonal_score(&seasonal, &models, WOLD_KALMAN_PATH, 1, 1, &l.scores),
           lanes_used * 3 * 26 * n, peak);
    REPORT("score_by_cycles", ROUNDS,
           wold_seasonal_score(&seasonal, &models, WOLD_CYCLES_PATH, 1, 1, &l.scores),
           lanes_used * 7 * n, peak);
}

static void time_products(wold_series *series, double peak) {
    const wold_kernel_table *k = wold_kernels();
    wold_workspace *workspace = series->workspace;
    const int64_t n = series->n, order = 1000, length = 8192, taps = 96, blocks = n / 64 - 1;
    const double *x = series->x;
    double seconds, squares, *out = wold_take_doubles(&workspace->arena, 2 * n);
    REPORT("lag_products", ROUNDS, k->lag_products(x, x, n, 0, 48, out), 48 * n, peak);
    REPORT("decimate", ROUNDS, k->decimate(x, 64, blocks, x, taps, (double *[]){out, out + n}),
           2 * taps * blocks, peak);
    wold_need_fourier(workspace, length);
    REPORT("fft", ROUNDS,
           wold_fourier_transform(&workspace->fourier, &(wold_signal){x, length, 1},
                                  &(wold_ordinates){1, out}),
           1.25 * (double)length * log2((double)length), peak);
    REPORT("burg_step", ROUNDS, k->burg_step(out, out + n, length / 2, 1e-3, &squares),
           2.5 * length, peak);
    wold_series_need_lags(series, order + 1);
    /* This call resets its workspace, so it cannot use the one that holds its arguments. */
    wold_workspace *other = wold_workspace_new();
    REPORT("levinson", ROUNDS,
           wold_levinson(other, series->lags, order, out, out + order, out + 2 * order + 1),
           order * order, peak);
    wold_workspace_free(other);
}

int main(void) {
    wold_arena arena = {0};
    double seconds, *x = wold_take_padded(&arena, IN_MEMORY);
    if (!x || wold_kernels()->lanes != LANES) return 1;
    for (int64_t t = 0; t < IN_MEMORY; t++) x[t] = (double)rand() / RAND_MAX;
    BEST_OF(ROUNDS, multiply_and_add(50000));
    const double peak = 12 * 50000 * LANES / seconds;
    BEST_OF(3, read_through(x, IN_MEMORY));
    time_passes(&arena, x, 8 * IN_MEMORY / seconds);

    wold_workspace workspace = {0};
    wold_series series;
    wold_series_read(&series, &workspace, x, IN_CACHE, (wold_read_options){0, 1, NAN});
    time_likelihoods(&series, peak);
    time_products(&series, peak);

    double ar[2], ma[1];
    wold_model model = wold_default_model();
    model.p = 2;
    model.q = 1;
    model.ar = ar;
    model.ma = ma;
    for (int64_t t = 100000; t > 0; t--) x[t] += 0.4 * x[t - 1];
    for (int64_t t = 2; t < 100000; t++) x[t] += 0.5 * x[t - 1] + 0.3 * x[t - 2];
    REPORT("a whole fit", ROUNDS,
           wold_fit_arima(&workspace, &model, x + 99, NULL, 99900, NULL, NULL), 48 * 99900, peak);
    return 0;
}
