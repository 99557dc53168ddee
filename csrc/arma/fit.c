#include <math.h>
#include <string.h>

#include "arima.h"
#include "search.h"

static const double BOUNDARY_RADIUS = 1 + 1e-4;

static wold_status fit_constant(const wold_series *series, const double *values, double mean,
                                wold_arima *model, wold_fit *fit) {
    const int tail = model->p + model->d;
    for (int k = 0; k < model->p; k++) model->ar[k] = 0;
    for (int k = 0; k < model->q; k++) model->ma[k] = 0;
    for (int64_t k = 0; k < wold_state_size(model->p, model->d, model->q); k++) {
        fit->state[k] = k < tail ? values[series->end - tail + k] : 0;
    }
    model->mean = mean, model->sigma = 0;
    fit->loglik = INFINITY, fit->mean_stderr = 0;
    return WOLD_CONSTANT;
}

/* Several roots next to the unit circle can cross it when the coefficients are rounded. */
static void set_stationary_model(wold_likelihood *likelihood, const wold_arima *model) {
    for (double pull = 1e-15; !wold_likelihood_set_model(likelihood, model->ar, model->ma);
         pull *= 2) {
        for (int k = 0; k < model->p; k++) {
            model->ar[k] = pull < 1 ? model->ar[k] * pow(1 - pull, k + 1) : 0;
        }
    }
}

wold_status wold_arima_fit(wold_workspace *workspace, const double *values, int64_t length,
                           wold_fit_options options, wold_arima *model, wold_fit *fit) {
    const int p = model->p, q = model->q;
    const bool include_mean = options.include_mean;
    wold_series series;
    wold_reading how = {model->d, p + q + include_mean + 1, include_mean ? NAN : 0};
    wold_status status = wold_series_read(&series, workspace, values, length, how);
    fit->span = (wold_span){series.n, series.end - 1};
    if (status != WOLD_OK) return status;

    /* A series that stays where it is, is constant whether or not a mean was asked for. */
    const double n = (double)series.n;
    double level = include_mean ? series.sum / n : model->d == 0 ? series.x[0] : 0;
    if (wold_series_stays_at(&series, level)) {
        return fit_constant(&series, values, series.scale * (series.centre + level), model, fit);
    }

    wold_likelihood likelihood;
    if (!wold_likelihood_init(&likelihood, &series, p, q, include_mean)) return WOLD_NO_MEMORY;
    bool converged = wold_search(&likelihood, options.quick, options.whittle,
                                 &(wold_arma){p, q, model->ar, model->ma});
    if ((status = wold_unless_cut_short(workspace, WOLD_OK)) != WOLD_OK) return status;

    /* Everything reported belongs to the coefficients as they are returned. */
    const wold_scores *scores = &likelihood.scores;
    set_stationary_model(&likelihood, model);
    wold_likelihood_score(&likelihood, WOLD_ANY_PATH, WOLD_LOGLIK_ACCURACY);
    model->mean = series.scale * (series.centre + scores->mean[0]);
    model->sigma = series.scale * sqrt(scores->squares[0] / n);
    fit->mean_stderr = model->sigma / sqrt(scores->mean_precision[0]);
    fit->loglik =
        -scores->objective[0] - n * (0.5 * log(2 * WOLD_PI / n) + 0.5 + log(series.scale));
    wold_write_state(&likelihood, values, model->d, scores->mean[0], fit->state);

    bool inside = wold_roots_beyond(model->ar, p, WOLD_AR, BOUNDARY_RADIUS) &&
                  wold_roots_beyond(model->ma, q, WOLD_MA, BOUNDARY_RADIUS);
    status = !converged ? WOLD_NOT_CONVERGED : inside ? WOLD_OK : WOLD_BOUNDARY;
    if (!isfinite(fit->loglik) || !isfinite(model->mean) || !isfinite(model->sigma)) {
        status = WOLD_NON_FINITE;
    }
    return wold_unless_cut_short(workspace, status);
}
