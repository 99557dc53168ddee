/* What a model implies without any data. Both w's autocovariances and its simulation come from
 * w = theta(B) u, where u is the autoregression and Levinson-Durbin runs from its partial
 * autocorrelations upwards. */
#include <math.h>

#include "arima.h"
#include "expand.h"

wold_status wold_arima_psi(wold_workspace *workspace, const wold_arima *model, int64_t n,
                           double *psi) {
    wold_expanded polynomials;
    if (!wold_expand_one(&polynomials, model, &workspace->arena)) return WOLD_NO_MEMORY;
    wold_psi(workspace, &polynomials, n, psi);
    wold_report_work(workspace, 4 * (double)n);
    return wold_unless_cut_short(workspace, WOLD_OK);
}

typedef struct {
    wold_expanded polynomials;
    int order;
    double *pacf, *ar; /* `ar` is room for the predictors on the way up */
    double variance;   /* of u; NaN if it is not stationary */
} autoregression;

/* False if that was cut short. */
static bool step_down(autoregression *u, const wold_arima *model, wold_workspace *workspace) {
    wold_arena *arena = &workspace->arena;
    if (!wold_expand_one(&u->polynomials, model, arena)) return false;
    const wold_sparse *ar = &u->polynomials.ar;
    u->order = ar->degree;
    u->pacf = wold_take_doubles(arena, 2 * u->order + 1);
    wold_dd *dense = wold_take(arena, u->order + 1, sizeof *dense);
    if (arena->failed) return false;
    u->ar = u->pacf + u->order;
    for (int k = 0; k < u->order; k++) {
        dense[k] = (wold_dd){0};
        u->pacf[k] = 0;
    }
    for (int k = 0; k < ar->count; k++) dense[ar->lags[k] - 1].high += ar->values[k];
    u->variance = 1;
    for (int k = u->order; k > 0 && u->variance == 1; k--) {
        if (wold_report_work(workspace, 30.0 * k)) return false;
        if (!wold_step_down(dense, k, k - 1, u->pacf)) u->variance = NAN;
    }
    for (int k = 0; k < u->order; k++) u->variance /= (1 - u->pacf[k]) * (1 + u->pacf[k]);
    return true;
}

static double predict(const double *ar, int order, const double *next) {
    double sum = 0;
    for (int j = 0; j < order; j++) sum += ar[j] * next[-1 - j];
    return sum;
}

wold_status wold_arima_acovf(wold_workspace *workspace, const wold_arima *model, int64_t n,
                             double *acovf) {
    autoregression u;
    if (!step_down(&u, model, workspace)) return wold_unless_cut_short(workspace, WOLD_OK);
    const wold_sparse *ma = &u.polynomials.ma;
    const int64_t count = n + ma->degree + u.order + 1;
    double *of_u = wold_take_doubles(&workspace->arena, count);
    if (!of_u) return WOLD_NO_MEMORY;
    of_u[0] = u.variance;
    for (int k = 0; k < u.order; k++) {
        if (wold_report_work(workspace, 2.0 * k)) return WOLD_INTERRUPTED;
        wold_step_up(u.ar, k, u.pacf[k]);
        of_u[k + 1] = predict(u.ar, k + 1, of_u + k + 1);
    }
    wold_ar_recursion(workspace, &u.polynomials.ar, 1, 0, false, of_u, u.order + 1, count);

    for (int64_t k = 0; k < n; k++) acovf[k] = 0;
    for (int i = -1; i < ma->count; i++) {
        for (int j = -1; j < ma->count; j++) {
            if (wold_report_work(workspace, 4 + (double)n)) return WOLD_INTERRUPTED;
            double weight = (i < 0 ? 1 : ma->values[i]) * (j < 0 ? 1 : ma->values[j]);
            int shift = (i < 0 ? 0 : ma->lags[i]) - (j < 0 ? 0 : ma->lags[j]);
            for (int64_t k = 0; k < n; k++)
                acovf[k] += weight * of_u[k + shift < 0 ? -k - shift : k + shift];
        }
    }
    return wold_unless_cut_short(workspace, WOLD_OK);
}

wold_status wold_arima_simulate(wold_workspace *workspace, const wold_arima *model, double *draws,
                                int64_t n, double *x) {
    autoregression u;
    if (!step_down(&u, model, workspace)) return wold_unless_cut_short(workspace, WOLD_OK);
    const wold_sparse *ma = &u.polynomials.ma;
    const int64_t count = n + ma->degree;
    for (int t = 0; t < u.order && t < count; t++) {
        if (wold_report_work(workspace, 2.0 * t)) return WOLD_INTERRUPTED;
        draws[t] = sqrt(u.variance) * draws[t] + predict(u.ar, t, draws + t);
        wold_step_up(u.ar, t, u.pacf[t]);
        u.variance *= (1 - u.pacf[t]) * (1 + u.pacf[t]);
    }
    wold_ar_recursion(workspace, &u.polynomials.ar, 1, 0, true, draws, u.order, count);
    for (int64_t t = 0; t < n; t++) {
        if (t % 256 == 0 && wold_report_work(workspace, 256 * (4.0 + ma->count)))
            return WOLD_INTERRUPTED;
        const double *now = draws + t + ma->degree;
        double sum = *now;
        for (int k = 0; k < ma->count; k++) sum += ma->values[k] * now[-ma->lags[k]];
        x[t] = model->mean + model->sigma * sum;
    }
    wold_ar_recursion(workspace, &u.polynomials.differences, 1, 0, true, x, 0, n);
    return wold_unless_cut_short(workspace, WOLD_OK);
}
