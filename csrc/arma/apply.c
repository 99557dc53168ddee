/* A model with known coefficients, applied to a series. */
#include <math.h>
#include <string.h>

#include "arima.h"

static wold_status prepare(wold_workspace *workspace, const wold_arima *model, const double *values,
                           int64_t length, int64_t fewest, wold_series *series,
                           wold_likelihood *likelihood) {
    wold_status status = wold_series_read(series, workspace, values, length,
                                          (wold_reading){model->d, fewest, model->mean});
    if (status != WOLD_OK) return status;
    if (!wold_likelihood_init(likelihood, series, model->p, model->q, false)) return WOLD_NO_MEMORY;
    return wold_likelihood_set_model(likelihood, model->ar, model->ma) ? WOLD_OK : WOLD_NON_FINITE;
}

wold_status wold_arima_loglik(wold_workspace *workspace, const wold_arima *model,
                              const double *values, int64_t length, wold_path *path,
                              double *loglik) {
    wold_series series;
    wold_likelihood likelihood;
    wold_status status = prepare(workspace, model, values, length, 1, &series, &likelihood);
    if (status != WOLD_OK) return status;
    if (!wold_roots_beyond(model->ma, model->q, WOLD_MA, 1 - 1e-12)) *path = WOLD_INNOVATIONS_PATH;
    *path = wold_likelihood_score(&likelihood, *path, WOLD_LOGLIK_ACCURACY);

    double n = (double)series.n, squares = likelihood.scores.squares[0];
    double norm = sqrt(fmax(squares, 0)) * (series.scale / model->sigma);
    if (model->sigma == 0) {
        *loglik = wold_series_stays_at(&series, 0) ? INFINITY : -INFINITY;
    } else {
        *loglik = -n * (0.5 * log(2 * WOLD_PI) + log(model->sigma)) -
                  0.5 * (likelihood.scores.log_det[0] + norm * norm);
    }
    return wold_unless_cut_short(workspace, WOLD_OK);
}

wold_status wold_arima_residuals(wold_workspace *workspace, const wold_arima *model,
                                 const double *values, int64_t length, double *residuals,
                                 double *variances) {
    wold_series series;
    wold_likelihood likelihood;
    wold_status status = prepare(workspace, model, values, length, 0, &series, &likelihood);
    if (status != WOLD_OK) return status;
    residuals += series.first + model->d;
    if (variances) variances += series.first + model->d;
    wold_likelihood_trace(&likelihood, series.n, &(wold_trace){0, residuals, variances});
    wold_kernels()->scale_and_shift(residuals, series.n, series.scale, 0, residuals);
    return wold_unless_cut_short(workspace, WOLD_OK);
}

void wold_write_state(wold_likelihood *likelihood, const double *values, int d, double mean,
                      double *state) {
    const wold_series *series = likelihood->series;
    const int p = likelihood->models.p, q = likelihood->models.q;
    double *carry = state + p + d;
    memcpy(state, values + series->end - p - d, (size_t)(p + d) * sizeof *state);
    /* Values older than the model's memory have no effect. */
    int64_t count = p + wold_likelihood_memory(likelihood);
    wold_likelihood_trace(likelihood, count < series->n ? count : series->n,
                          &(wold_trace){mean, .carry = carry, .carry_cov = carry + q});
    for (int i = 0; i < q; i++) carry[i] *= series->scale;
}

wold_status wold_arima_state(wold_workspace *workspace, const wold_arima *model,
                             const double *values, int64_t length, wold_span *span, double *state) {
    wold_series series;
    wold_likelihood likelihood;
    wold_status status = prepare(workspace, model, values, length, model->p, &series, &likelihood);
    *span = (wold_span){series.n, series.end - 1};
    if (status == WOLD_OK) wold_write_state(&likelihood, values, model->d, 0, state);
    return wold_unless_cut_short(workspace, status);
}
