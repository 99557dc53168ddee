/* What a model implies without any data. Both w's autocovariances and its simulation come from
 * w = theta(B) u, where u is the AR(p) process and Levinson-Durbin runs from its partial
 * autocorrelations upwards. */
#include <math.h>

#include "arima.h"

void wold_arima_psi(const wold_arima *model, int64_t n, double *psi) {
    wold_impulse_response(model->ar, model->p, model->ma, model->q, psi, n);
    for (int k = 0; k < model->d; k++) wold_integrate(psi, n, 0);
}

/* Returns the variance of u. */
static double ar_variance(const wold_arima *model, double *pacf) {
    if (!wold_to_pacf(model->ar, model->p, WOLD_AR, 1, pacf)) {
        for (int k = 0; k < model->p; k++) pacf[k] = NAN;
    }
    double variance = 1;
    for (int k = 0; k < model->p; k++) variance /= (1 - pacf[k]) * (1 + pacf[k]);
    return variance;
}

static double predict(const double *ar, int order, const double *next) {
    double sum = 0;
    for (int j = order - 1; j >= 0; j--) sum += ar[j] * next[-1 - j];
    return sum;
}

wold_status wold_arima_acovf(wold_workspace *workspace, const wold_arima *model, int64_t n,
                             double *acovf) {
    const int p = model->p, q = model->q;
    double pacf[WOLD_LARGEST_ORDER], ar[WOLD_LARGEST_ORDER];
    wold_arena_reset(&workspace->arena);
    double *of_u = wold_take_doubles(&workspace->arena, n + q + 1);
    if (!of_u) return WOLD_NO_MEMORY;
    of_u[0] = ar_variance(model, pacf);
    for (int64_t k = 1; k <= n + q; k++) {
        if (k <= p) wold_step_up(ar, (int)k - 1, pacf[k - 1]);
        of_u[k] = predict(ar, k < p ? (int)k : p, of_u + k);
    }
    for (int64_t k = 0; k < n; k++) acovf[k] = 0;
    for (int lag = 0; lag <= q; lag++) {
        double weight = lag > 0 ? model->ma[lag - 1] : 1;
        for (int j = 0; j + lag < q; j++) weight += model->ma[j] * model->ma[j + lag];
        for (int64_t k = 0; k < n; k++) {
            acovf[k] +=
                weight * (of_u[k + lag] + (lag > 0 ? of_u[k > lag ? k - lag : lag - k] : 0));
        }
    }
    wold_spend(workspace, (double)n * (1 + p + q));
    return wold_unless_cut_short(workspace, WOLD_OK);
}

void wold_arima_simulate(const wold_arima *model, double *draws, int64_t n, double *x) {
    const int p = model->p, q = model->q;
    double pacf[WOLD_LARGEST_ORDER], ar[WOLD_LARGEST_ORDER], *u = draws;
    double variance = ar_variance(model, pacf);
    int64_t t = 0;
    for (; t < p && t < n + q; t++) {
        u[t] = sqrt(variance) * draws[t] + predict(ar, (int)t, u + t);
        wold_step_up(ar, (int)t, pacf[t]);
        variance *= (1 - pacf[t]) * (1 + pacf[t]);
    }
    for (; t < n + q; t++) u[t] = draws[t] + predict(model->ar, p, u + t);
    for (t = 0; t < n; t++) {
        x[t] = model->mean + model->sigma * (u[t + q] + predict(model->ma, q, u + t + q));
    }
    for (int k = 0; k < model->d; k++) wold_integrate(x, n, 0);
}
