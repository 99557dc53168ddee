/* Checks fits and forecasts against dense computations, with nothing but C and wold.h, so that it
 * runs wherever the library builds. Prints the SIMD level, or the first check that fails. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <wold.h>

#define REQUIRE(condition)                                                                         \
    ((condition) ? (void)0 : (printf("%s: %s\n", subject, #condition), exit(1)))

enum {
    SHORT = 300,
    LONG = 20000,
    STEPS = 12,
    DENSE = SHORT + STEPS,
    MEMORY = 4000,
    REGRESSORS = 2
};
static const double PI = 3.14159265358979323846;
static const char *subject;

static double uniform(void) {
    static uint64_t state = 1;
    state = state * 6364136223846793005u + 1442695040888963407u;
    return ((double)(state >> 11) + 0.5) * 0x1p-53;
}

static double normal(void) {
    const double radius = sqrt(-2 * log(uniform()));
    return radius * cos(2 * PI * uniform());
}

static int is_close(double a, double b, double tolerance) {
    return fabs(a - b) <= tolerance * (1 + fabs(b));
}

static void filter_factor(const double *ar, int64_t p, const double *ma, int64_t q, int64_t lag,
                          double *x, int n) {
    for (int t = n - 1; t >= 0; t--) {
        for (int j = 1; j <= q && j * lag <= t; j++) x[t] += ma[j - 1] * x[t - j * lag];
    }
    for (int t = 0; t < n; t++) {
        for (int j = 1; j <= p && j * lag <= t; j++) x[t] += ar[j - 1] * x[t - j * lag];
    }
}

/* Turns innovations into the model's series, from rest. */
static void filter(const wold_model *m, double *x, int n) {
    filter_factor(m->ar, m->p, m->ma, m->q, 1, x, n);
    filter_factor(m->sar, m->P, m->sma, m->Q, m->period, x, n);
    for (int s = 0; s < m->more_season_count; s++) {
        const wold_season *more = &m->more_seasons[s];
        filter_factor(more->sar, more->P, more->sma, more->Q, more->period, x, n);
    }
}

static double series[MEMORY + LONG], exog[(LONG + STEPS) * REGRESSORS];

static double level(const wold_model *m, int t) {
    double sum = m->mean;
    for (int k = 0; k < m->regressors; k++) sum += m->beta[k] * exog[t * m->regressors + k];
    return sum;
}

static const double *simulate(const wold_model *m, double missing) {
    for (int t = 0; t < MEMORY + LONG; t++) series[t] = normal();
    filter(m, series, MEMORY + LONG);
    double *x = series + MEMORY;
    for (int t = 0; t < LONG; t++)
        x[t] = t % SHORT < SHORT - 1 && uniform() < missing ? NAN : x[t] + level(m, t);
    return x;
}

/* The log-likelihood of SHORT values and their forecasts, from a Cholesky factorisation of the
 * covariance matrix of the observed and future values. */
static double dense(const wold_model *m, const double *x, double *means, double *errors) {
    static double factor[DENSE][DENSE];
    double psi[MEMORY] = {1}, acovf[DENSE] = {0}, whitened[DENSE], loglik = 0;
    int times[DENSE], count = 0;
    filter(m, psi, MEMORY);
    for (int k = 0; k < DENSE; k++) {
        for (int t = k; t < MEMORY; t++) acovf[k] += m->sigma2 * psi[t] * psi[t - k];
        if (k >= SHORT || !isnan(x[k])) times[count++] = k;
    }
    const int observed = count - STEPS;
    for (int i = 0; i < count; i++) {
        double mean = level(m, times[i]), variance = 0;
        for (int j = 0; j <= i; j++) {
            double rest = acovf[times[i] - times[j]];
            for (int k = 0; k < j; k++) rest -= factor[i][k] * factor[j][k];
            factor[i][j] = j < i ? rest / factor[j][j] : sqrt(rest);
            if (j < i && j < observed) mean += factor[i][j] * whitened[j];
            else variance += factor[i][j] * factor[i][j];
        }
        if (i < observed) {
            whitened[i] = (x[times[i]] - mean) / factor[i][i];
            loglik -= (log(2 * PI * variance) + whitened[i] * whitened[i]) / 2;
        } else {
            means[i - observed] = mean;
            errors[i - observed] = sqrt(variance);
        }
    }
    return loglik;
}

/* The fit to n values must beat the true model, and its loglik must be that of its estimates. */
static void check_fit(const wold_model *truth, const double *x, int n) {
    static double innovations[LONG], variances[LONG];
    double room[7][8], of_truth, summed = 0;
    wold_model m = *truth;
    wold_season more = m.more_season_count ? m.more_seasons[0] : (wold_season){0};
    double **const arrays[] = {&m.ar, &m.ma, &m.sar, &m.sma, &m.beta, &more.sar, &more.sma};
    for (int i = 0; i < 7; i++) *arrays[i] = room[i];
    m.more_seasons = &more;
    wold_fit_result result = wold_default_fit_result();
    REQUIRE(wold_has_result(wold_fit_arima(NULL, &m, x, exog, n, NULL, &result)));
    REQUIRE(wold_loglik(NULL, truth, x, exog, n, &of_truth) == WOLD_OK);
    REQUIRE(result.loglik >= of_truth && result.loglik < of_truth + 25);
    REQUIRE(wold_innovations(NULL, &m, x, exog, n, innovations, variances) == WOLD_OK);
    for (int t = 0; t < n; t++) {
        if (!isnan(x[t]))
            summed -=
                (log(2 * PI * variances[t]) + innovations[t] * innovations[t] / variances[t]) / 2;
    }
    REQUIRE(is_close(result.loglik, summed, 1e-8));
}

static void check_model(const char *name, wold_model m) {
    subject = name;
    m.size = sizeof m;
    m.sigma2 = 1;
    for (int gaps = 0; gaps < 2; gaps++) {
        const double *x = simulate(&m, gaps * 0.02), *future = exog + SHORT * m.regressors;
        double loglik, means[2][STEPS], errors[2][STEPS];
        REQUIRE(wold_loglik(NULL, &m, x, exog, SHORT, &loglik) == WOLD_OK);
        REQUIRE(is_close(loglik, dense(&m, x, means[1], errors[1]), 1e-9));
        REQUIRE(wold_forecast(NULL, &m, x, exog, SHORT, future, STEPS, means[0], errors[0]) ==
                WOLD_OK);
        for (int h = 0; h < STEPS; h++)
            REQUIRE(is_close(means[0][h], means[1][h], 1e-8) &&
                    is_close(errors[0][h], errors[1][h], 1e-8));
        check_fit(&m, x, SHORT);
        check_fit(&m, x, gaps ? LONG / 5 : LONG);
    }
}

static void check_periodogram(int n) {
    static double power[LONG];
    subject = "periodogram";
    REQUIRE(wold_periodogram(NULL, exog, n, power) == WOLD_OK);
    for (int k = 1; k <= n / 2; k += 37) {
        double re = 0, im = 0;
        for (int t = 0; t < n; t++) {
            re += exog[t] * cos(2 * PI * (k * t % n) / n);
            im += exog[t] * sin(2 * PI * (k * t % n) / n);
        }
        REQUIRE(is_close(power[k], (re * re + im * im) / n, 1e-10));
    }
}

/* A line with a little noise must be continued, and the empty series beside it must not matter. */
static void check_batch(void) {
    subject = "batch";
    for (int t = 0; t < SHORT; t++) series[t] = t + 0.1 * normal();
    const int64_t offsets[] = {0, 0, SHORT};
    wold_status statuses[2];
    double means[2][STEPS];
    wold_model largest = wold_default_model();
    largest.p = largest.q = 5;
    largest.d = WOLD_CHOOSE;
    const wold_batch batch = {
        sizeof batch, 2, offsets, series, .steps = STEPS, .statuses = statuses, .means = means[0]};
    REQUIRE(wold_auto_batch(NULL, &largest, NULL, &batch) == WOLD_OK);
    REQUIRE(statuses[0] == WOLD_TOO_SHORT && wold_has_result(statuses[1]));
    for (int h = 0; h < STEPS; h++) REQUIRE(fabs(means[1][h] - (SHORT + h)) < 0.3);
}

int main(void) {
    double ar[] = {1.1, -0.5, 0.2, -0.1, 0.1}, ma[] = {0.4, 0.3, -0.2, 0.1, 0.1, 0.1, -0.1};
    double half[] = {0.5}, negative[] = {-0.6}, nearly_one[] = {-0.99}, beta[] = {1, -2};
    wold_season week = {0, 0, 1, 28, NULL, half};
    for (int i = 0; i < (LONG + STEPS) * REGRESSORS; i++) exog[i] = normal();
    check_model("ARMA(2, 1)", (wold_model){.p = 2, .q = 1, .ar = ar, .ma = ma, .mean = 5});
    check_model("ARMA(5, 7)", (wold_model){.p = 5, .q = 7, .ar = ar, .ma = ma});
    check_model("an MA root near the circle", (wold_model){.q = 1, .ma = nearly_one});
    check_model("regressors", (wold_model){.p = 1, .ar = half, .regressors = 2, .beta = beta});
    check_model("a season", (wold_model){.p = 2, .ar = ar, .Q = 1, .sma = negative, .period = 24});
    check_model("two seasons", (wold_model){.q = 1,
                                            .ma = ma,
                                            .P = 1,
                                            .sar = half,
                                            .period = 4,
                                            .more_season_count = 1,
                                            .more_seasons = &week});
    check_periodogram(1024);
    check_periodogram(10000);
    check_periodogram(1009);
    check_batch();
    printf("%s", wold_simd_level());
    return 0;
}
