#include "prewhiten.h"

#include <math.h>
#include <string.h>

#include "arma/polynomial.h"

/* Burg's lattice stops once this many stages in a row have not lowered AIC. Those stages stay in
 * the filter, since a few too many do not move the estimate. */
enum { PATIENCE = 4 };

/* The grid is coarse because the periodogram takes up what the filter leaves. */
enum { THETAS = 8 };
static const double THETA[THETAS] = {1, 0.97, 0.9, 0.8, 0.65, 0.5, 0.3, 0};

/* GCC unrolls so short a loop before it can vectorise it, unless told not to. */
#define VECTOR_LOOP _Pragma("GCC unroll 1")

/* A coefficient must raise twice the log-likelihood by this much: a test at about 5%. */
static const double EVIDENCE = 4;

bool wold_start_residuals(wold_residuals *residuals, wold_workspace *workspace, const double *x,
                          int64_t n, int64_t lags) {
    wold_arena *arena = &workspace->arena;
    *residuals = (wold_residuals){.workspace = workspace, .n = n, .lags = lags};
    residuals->x = wold_take_doubles(arena, n + WOLD_MAX_LANES + 1);
    residuals->scratch = wold_take_doubles(arena, n + WOLD_MAX_LANES + 1);
    residuals->cepstrum = wold_take_doubles(arena, lags + 1);
    if (arena->failed) return false;
    memcpy(residuals->x, x, (size_t)n * sizeof *x);
    memset(residuals->cepstrum, 0, (size_t)lags * sizeof *x);
    return true;
}

/* Adds the coefficients of -log(1 - ar[0] z - ar[1] z^2 - ...). Each times its lag is one of
 * Newton's power sums. */
static void add_cepstrum_of_ar(wold_residuals *residuals, const double *ar, int order) {
    double *sums = wold_take_doubles(&residuals->workspace->arena, residuals->lags + 1);
    if (!sums) return;
    for (int64_t k = 1; k < residuals->lags; k++) {
        sums[k] = k <= order ? (double)k * ar[k - 1] : 0;
        for (int64_t j = 1; j < k && j <= order; j++) sums[k] += ar[j - 1] * sums[k - j];
        residuals->cepstrum[k] += sums[k] / (double)k;
    }
}

/* Adds those of -exponent log(1 - coefficient z^period). */
static void add_cepstrum_of_factor(wold_residuals *residuals, double coefficient, int64_t period,
                                   int exponent) {
    double power = coefficient;
    for (int64_t j = 1; j * period < residuals->lags; j++) {
        residuals->cepstrum[j * period] += exponent * power / (double)j;
        power *= coefficient;
    }
}

static double reflection(double products, double squares) {
    return squares > 0 ? fmax(-1, fmin(1, 2 * products / squares)) : 0;
}

double wold_filter_by_burg(wold_residuals *residuals, int least, int most) {
    const wold_kernel_table *kernels = wold_kernels();
    const int64_t n = residuals->n;
    double *x = residuals->x, *backward = residuals->scratch;
    double *ar = wold_take_doubles(&residuals->workspace->arena, least + most + 1);
    if (!ar) return NAN;
    memcpy(backward, x, (size_t)n * sizeof *x);
    double squares, products = kernels->burg_step(x, backward, n, 0, &squares);
    const double mean_square = squares / 2 / (double)n;
    residuals->variance = mean_square;

    /* This is exp(AIC / n) over its least value so far, which takes no logarithms. */
    double excess = 1;
    int order = 0, best = 0;
    while (order < least || (order < most && order < best + PATIENCE)) {
        if (wold_report_work(residuals->workspace, 4 * (double)n)) break;
        order++;
        double dropped = x[order - 1] * x[order - 1] + backward[n - order] * backward[n - order];
        double partial = reflection(products, squares - dropped);
        double unexplained = (1 - partial) * (1 + partial);
        products = kernels->burg_step(x + order, backward, n - order, partial, &squares);
        wold_step_up(ar, order - 1, partial);
        kernels->scale_and_shift(x, order, sqrt(unexplained), 0, x);
        residuals->variance *= unexplained;
        excess *= unexplained * (1 + 2 / (double)(n - order));
        if (excess < 1) {
            excess = 1;
            best = order;
        }
    }
    residuals->parameters += order;
    residuals->idle += log(excess);
    add_cepstrum_of_ar(residuals, ar, order);
    return mean_square;
}

double wold_burg_correlation(const double *x, int64_t n, int64_t lag) {
    enum { WIDTH = 8 }; /* independent sums, which the compiler can keep in vectors */
    double products[WIDTH] = {0}, squares[WIDTH] = {0};
    const double *later = x + lag;
    int64_t t = 0;
    for (; t + WIDTH <= n - lag; t += WIDTH) {
        for (int i = 0; i < WIDTH; i++) {
            products[i] += x[t + i] * later[t + i];
            squares[i] += x[t + i] * x[t + i] + later[t + i] * later[t + i];
        }
    }
    for (; t < n - lag; t++) {
        products[0] += x[t] * later[t];
        squares[0] += x[t] * x[t] + later[t] * later[t];
    }
    for (int i = 1; i < WIDTH; i++) {
        products[0] += products[i];
        squares[0] += squares[i];
    }
    return reflection(products[0], squares[0]);
}

void wold_filter_by_seasonal_ar(wold_residuals *residuals, int64_t period) {
    const int64_t n = residuals->n;
    if (n < 2 * period) return;
    double *x = residuals->x, phi = wold_burg_correlation(x, n, period);
    if (phi * phi * (double)(n - period) < EVIDENCE) return;
    const double unexplained = (1 - phi) * (1 + phi);
    memcpy(residuals->scratch, x, (size_t)n * sizeof *x);
    for (int64_t t = period; t < n; t++) x[t] -= phi * residuals->scratch[t - period];
    wold_kernels()->scale_and_shift(x, period, sqrt(unexplained), 0, x);
    residuals->variance *= unexplained;
    residuals->parameters++;
    add_cepstrum_of_factor(residuals, phi, period, 1);
}

void wold_filter_by_seasonal_difference(wold_residuals *residuals, int64_t period) {
    const wold_kernel_table *kernels = wold_kernels();
    const int64_t n = residuals->n -= period;
    double *x = residuals->x;
    for (int64_t t = 0; t < n; t++) x[t] = x[t + period] - x[t];
    kernels->scale_and_shift(x, n, 1, -kernels->survey(x, n).sum / (double)n, x);
    residuals->period = period;
    add_cepstrum_of_factor(residuals, 1, period, 1);
}

/* The innovations algorithm for x[j] = mean + e[j] - Theta e[j - 1], where j counts the cycles and
 * each phase is a series of its own. With u the errors of prediction and F their variance,
 *     u[j] = x[j] + gain[j] u[j - 1],  gain[j] = Theta / F[j - 1],
 *     F[j] = 1 + Theta^2 - Theta gain[j].
 * The same filter on a column of ones gives the regressor for the mean. */
typedef struct {
    double gain, precision, regressor; /* the precision is 1 / F */
} cycle_weights;

static cycle_weights next_cycle(cycle_weights last, double theta) {
    const double gain = theta * last.precision;
    return (cycle_weights){gain, 1 / (1 + theta * (theta - gain)), 1 + gain * last.regressor};
}

/* Filters by every Theta in one pass. `errors` starts as zeros, with a row for each phase. */
static wold_seasonal_ma fit_seasonal_ma(const double *restrict x, int64_t n, int64_t period,
                                        bool fixed, double (*restrict errors)[THETAS]) {
    double precision[THETAS] = {0}, regressor[THETAS] = {0}; /* of the latest cycle */
    double squares[THETAS] = {0}, cross[THETAS] = {0}, information[THETAS] = {0};
    double precisions[THETAS]; /* their product */
    for (int i = 0; i < THETAS; i++) precisions[i] = 1;
    int64_t count = 0;
    for (int64_t start = 0; start < n; start += period) {
        double gain[THETAS], cycle_sums[THETAS] = {0}, cycle_squares[THETAS] = {0};
        count = n - start < period ? n - start : period;
        VECTOR_LOOP for (int i = 0; i < THETAS; i++) {
            const cycle_weights last = {0, precision[i], regressor[i]};
            const cycle_weights next = next_cycle(last, THETA[i]);
            gain[i] = next.gain;
            precision[i] = next.precision;
            regressor[i] = next.regressor;
        }
        for (int64_t phase = 0; phase < count; phase++) {
            const double value = x[start + phase];
            VECTOR_LOOP for (int i = 0; i < THETAS; i++) {
                const double error = errors[phase][i] = value + gain[i] * errors[phase][i];
                cycle_sums[i] += error;
                cycle_squares[i] += error * error;
            }
        }
        VECTOR_LOOP for (int i = 0; i < THETAS; i++) {
            const double weighted = precision[i] * regressor[i];
            squares[i] += precision[i] * cycle_squares[i];
            cross[i] += weighted * cycle_sums[i];
            information[i] += weighted * regressor[i] * (double)count;
            precisions[i] *= precision[i];
        }
    }

    /* Few cycles say little about Theta. In doubt the pattern is fixed, which errs low. */
    wold_seasonal_ma best = {.theta = 1, .determinant = 1};
    double least = INFINITY;
    for (int i = 0; i < (fixed ? 1 : THETAS); i++) {
        double mean = cross[i] / information[i];
        double variance = fmax(squares[i] - mean * cross[i], 0) / (double)n;
        /* The phases that the last cycle lacks do not have its variance. */
        double log_determinant =
            (double)(period - count) / (double)period * log(precision[i]) - log(precisions[i]);
        double deviance = (double)n * log(variance) + (double)period * log_determinant +
                          (THETA[i] < 1 ? EVIDENCE : 0);
        if (deviance < least) {
            least = deviance;
            best = (wold_seasonal_ma){THETA[i], mean, variance, exp(log_determinant)};
        }
    }
    return best;
}

wold_seasonal_ma wold_filter_by_seasonal_ma(wold_residuals *residuals, int64_t period, bool fixed) {
    const int64_t n = residuals->n;
    double *errors = wold_take_doubles(&residuals->workspace->arena, period * THETAS);
    if (!errors || wold_report_work(residuals->workspace, 4 * THETAS * (double)n))
        return (wold_seasonal_ma){0};
    memset(errors, 0, (size_t)period * THETAS * sizeof *errors);
    const wold_seasonal_ma fit =
        fit_seasonal_ma(residuals->x, n, period, fixed, (double (*)[THETAS])errors);

    memset(errors, 0, (size_t)period * sizeof *errors);
    cycle_weights weights = {0};
    for (int64_t start = 0; start < n; start += period) {
        const int64_t count = n - start < period ? n - start : period;
        weights = next_cycle(weights, fit.theta);
        const double scale = sqrt(weights.precision);
        double *cycle = residuals->x + start;
        for (int64_t phase = 0; phase < count; phase++) {
            errors[phase] = cycle[phase] - fit.mean + weights.gain * errors[phase];
            cycle[phase] = scale * errors[phase];
        }
    }
    residuals->variance = fit.variance;
    residuals->parameters += 2;
    add_cepstrum_of_factor(residuals, fit.theta, period, -1);
    return fit;
}
