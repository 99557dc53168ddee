#include "model.h"

#include "base/series.h"
#include "polynomial.h"

int wold_state_size(const wold_arima *model) {
    int ar = model->regular.p + model->period * model->seasonal.p + wold_values_lost(model);
    int ma = model->regular.q + model->period * model->seasonal.q;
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

wold_arima wold_arima_like(const wold_arima *model, wold_arena *arena) {
    wold_arima like = *model;
    like.regular.ar = wold_take_doubles(arena, model->regular.p + model->regular.q +
                                                   model->seasonal.p + model->seasonal.q + 1);
    if (arena->failed) return like;
    like.regular.ma = like.regular.ar + like.regular.p;
    like.seasonal.ar = like.regular.ma + like.regular.q;
    like.seasonal.ma = like.seasonal.ar + like.seasonal.p;
    return like;
}

static void clear_arma(wold_arma *arma) {
    for (int k = 0; k < arma->p; k++) arma->ar[k] = 0;
    for (int k = 0; k < arma->q; k++) arma->ma[k] = 0;
}

void wold_clear_lags(wold_arima *model) {
    clear_arma(&model->regular);
    clear_arma(&model->seasonal);
}

void wold_copy_arma(wold_arma *to, const wold_arma *from) {
    for (int k = 0; k < from->p; k++) to->ar[k] = from->ar[k];
    for (int k = 0; k < from->q; k++) to->ma[k] = from->ma[k];
    to->p = from->p;
    to->q = from->q;
}

void wold_copy_lags(wold_arima *to, const wold_arima *from) {
    wold_copy_arma(&to->regular, &from->regular);
    wold_copy_arma(&to->seasonal, &from->seasonal);
}

bool wold_all_roots_beyond(const wold_arima *model, double radius) {
    const wold_arma *regular = &model->regular, *seasonal = &model->seasonal;
    return wold_roots_beyond(regular->ar, regular->p, WOLD_AR, radius) &&
           wold_roots_beyond(regular->ma, regular->q, WOLD_MA, radius) &&
           wold_roots_beyond(seasonal->ar, seasonal->p, WOLD_AR, radius) &&
           wold_roots_beyond(seasonal->ma, seasonal->q, WOLD_MA, radius);
}
