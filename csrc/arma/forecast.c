#include <math.h>
#include <string.h>

#include "arima.h"

static void forecast_mean(const wold_arima *model, const double *state, int64_t steps, double *past,
                          double *mean) {
    const int p = model->p, d = model->d;
    const double *carry = state + p + d;
    /* Differencing in place leaves p values of w, then the last value of each lower difference. */
    memcpy(past, state, (size_t)(p + d) * sizeof *past);
    for (int k = 1; k <= d; k++) {
        for (int t = 0; t < p + d - k; t++) past[t] = past[t + 1] - past[t];
    }
    for (int64_t h = 0; h < steps; h++) {
        double sum = h < model->q ? -carry[h] : 0;
        for (int j = 0; j < p; j++) {
            sum += model->ar[j] * (j < h ? mean[h - 1 - j] : past[p + h - 1 - j] - model->mean);
        }
        mean[h] = sum;
    }
    for (int64_t h = 0; h < steps; h++) mean[h] += model->mean;
    for (int k = 0; k < d; k++) wold_integrate(mean, steps, past[p + k]);
}

/* Future innovations reach x through psi, and the carry's error through the AR part alone. */
static void forecast_error(const wold_arima *model, const double *carry_cov, int64_t steps,
                           double *response, double *error) {
    const int q = model->q;
    wold_arima ar_part = *model;
    ar_part.q = 0;
    wold_arima_psi(&ar_part, steps, response);
    wold_arima_psi(model, steps, error);
    double future = 0;
    for (int64_t h = 0; h < steps; h++) {
        double past = 0;
        for (int i = 0; i < q && i <= h; i++) {
            for (int j = 0; j < q && j <= h; j++) {
                past += response[h - i] * carry_cov[i * q + j] * response[h - j];
            }
        }
        future += error[h] * error[h];
        error[h] = model->sigma * sqrt(future + past);
    }
}

wold_status wold_arima_forecast(wold_workspace *workspace, const wold_arima *model,
                                const double *state, int64_t steps, double *mean, double *error) {
    const int tail = model->p + model->d, q = model->q;
    wold_arena_reset(&workspace->arena);
    double *scratch = wold_take_doubles(&workspace->arena, steps + tail);
    if (!scratch) return WOLD_NO_MEMORY;
    forecast_mean(model, state, steps, scratch, mean);
    forecast_error(model, state + tail + q, steps, scratch, error);
    wold_spend(workspace, (double)steps * (8 + tail + q * q));
    return wold_unless_cut_short(workspace, WOLD_OK);
}
