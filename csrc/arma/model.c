#include "model.h"

#include "base/series.h"
#include "polynomial.h"

int wold_difference_count(const wold_arima *model) {
    int count = model->d;
    for (int s = 0; s < model->season_count; s++) count += model->seasons[s].D;
    return count;
}

int wold_values_lost(const wold_arima *model) {
    int lost = model->d;
    for (int s = 0; s < model->season_count; s++)
        lost += model->seasons[s].period * model->seasons[s].D;
    return lost;
}

int wold_ar_degree(const wold_arima *model) {
    int degree = 0;
    for (int f = 0; f < wold_factor_count(model); f++)
        degree += wold_factor_period(model, f) * wold_factor(model, f).p;
    return degree;
}

int wold_ma_degree(const wold_arima *model) {
    int degree = 0;
    for (int f = 0; f < wold_factor_count(model); f++)
        degree += wold_factor_period(model, f) * wold_factor(model, f).q;
    return degree;
}

int64_t wold_model_memory(const wold_arima *model, int64_t limit) {
    int64_t memory = wold_state_size(model) + wold_values_lost(model);
    for (int f = 0; f < wold_factor_count(model); f++) {
        const wold_arma arma = wold_factor(model, f);
        const int period = wold_factor_period(model, f);
        memory += period * wold_decay_length(arma.ma, arma.q, limit / period + 1);
    }
    return memory;
}

bool wold_has_seasonal_lags(const wold_arima *model) {
    return wold_ar_degree(model) > model->regular.p || wold_ma_degree(model) > model->regular.q;
}

int wold_state_size(const wold_arima *model) {
    const int ar = wold_ar_degree(model) + wold_values_lost(model), ma = wold_ma_degree(model);
    return ar > ma ? ar : ma + 1;
}

int64_t wold_count_gaps(wold_data data) {
    int64_t first, end;
    wold_trim(data.values, data.length, &first, &end);
    return first < end ? wold_count_nan(data.values + first, end - first) : 0;
}

double wold_regression_at(const wold_arima *model, const double *row) {
    double sum = 0;
    for (int c = 0; c < model->regressors; c++) sum += model->beta[c] * row[c];
    return sum;
}

static void take_coefficients(wold_arma *arma, wold_arena *arena) {
    arma->ar = wold_take_doubles(arena, arma->p + 1);
    arma->ma = wold_take_doubles(arena, arma->q + 1);
}

wold_arima wold_arima_like(const wold_arima *model, wold_arena *arena) {
    wold_arima like = *model;
    take_coefficients(&like.regular, arena);
    for (int s = 0; s < like.season_count; s++) take_coefficients(&like.seasons[s].arma, arena);
    return like;
}

int wold_lag_count(const wold_arima *model) {
    int count = 0;
    for (int f = 0; f < wold_factor_count(model); f++)
        count += wold_factor(model, f).p + wold_factor(model, f).q;
    return count;
}

void wold_lay_out_lags(wold_arima *model, double *row) {
    for (int f = 0; f < wold_factor_count(model); f++) {
        wold_arma *arma = f == 0 ? &model->regular : &model->seasons[f - 1].arma;
        arma->ar = row;
        arma->ma = row + arma->p;
        row += arma->p + arma->q;
    }
}

wold_arima wold_differences_of(const wold_arima *model) {
    wold_arima noise = {.d = model->d, .season_count = model->season_count};
    for (int s = 0; s < model->season_count; s++)
        noise.seasons[s] =
            (wold_seasonal_factor){.D = model->seasons[s].D, .period = model->seasons[s].period};
    return noise;
}

static void clear_arma(wold_arma *arma) {
    for (int k = 0; k < arma->p; k++) arma->ar[k] = 0;
    for (int k = 0; k < arma->q; k++) arma->ma[k] = 0;
}

void wold_clear_lags(wold_arima *model) {
    clear_arma(&model->regular);
    for (int s = 0; s < model->season_count; s++) clear_arma(&model->seasons[s].arma);
}

void wold_copy_arma(wold_arma *to, const wold_arma *from) {
    for (int k = 0; k < from->p; k++) to->ar[k] = from->ar[k];
    for (int k = 0; k < from->q; k++) to->ma[k] = from->ma[k];
    to->p = from->p;
    to->q = from->q;
}

void wold_copy_lags(wold_arima *to, const wold_arima *from) {
    wold_copy_arma(&to->regular, &from->regular);
    for (int s = 0; s < from->season_count; s++)
        wold_copy_arma(&to->seasons[s].arma, &from->seasons[s].arma);
}

bool wold_all_ma_roots_beyond(const wold_arima *model, double radius) {
    for (int f = 0; f < wold_factor_count(model); f++) {
        const wold_arma arma = wold_factor(model, f);
        if (!wold_roots_beyond(arma.ma, arma.q, WOLD_MA, radius)) return false;
    }
    return true;
}

bool wold_all_roots_beyond(const wold_arima *model, double radius) {
    for (int f = 0; f < wold_factor_count(model); f++) {
        const wold_arma arma = wold_factor(model, f);
        if (!wold_roots_beyond(arma.ar, arma.p, WOLD_AR, radius)) return false;
    }
    return wold_all_ma_roots_beyond(model, radius);
}
