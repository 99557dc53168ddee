#include "shape.h"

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

static void clear_arma(const wold_arma *arma) {
    for (int k = 0; k < arma->p; k++) arma->ar[k] = 0;
    for (int k = 0; k < arma->q; k++) arma->ma[k] = 0;
}

void wold_clear_lags(const wold_arima *model) {
    clear_arma(&model->regular), clear_arma(&model->seasonal);
}

void wold_copy_arma(wold_arma *to, const wold_arma *from) {
    for (int k = 0; k < from->p; k++) to->ar[k] = from->ar[k];
    for (int k = 0; k < from->q; k++) to->ma[k] = from->ma[k];
    to->p = from->p, to->q = from->q;
}

void wold_copy_lags(wold_arima *to, const wold_arima *from) {
    wold_copy_arma(&to->regular, &from->regular), wold_copy_arma(&to->seasonal, &from->seasonal);
}

static void sparse_init(wold_sparse *polynomial, int regular, int seasonal, int stride,
                        wold_arena *arena) {
    int64_t terms = (int64_t)(regular + 1) * (seasonal + 1);
    polynomial->lags = wold_take(arena, terms, sizeof *polynomial->lags);
    polynomial->values = wold_take_doubles(arena, terms * stride);
}

void wold_wide_models_init(wold_wide_models *models, const wold_arima *model, int stride,
                           wold_arena *arena) {
    const wold_arma *regular = &model->regular, *seasonal = &model->seasonal;
    *models = (wold_wide_models){1, stride};
    sparse_init(&models->ar, regular->p, seasonal->p, stride, arena);
    sparse_init(&models->ma, regular->q, seasonal->q, stride, arena);
    sparse_init(&models->differences, model->d, model->D, stride, arena);
    sparse_init(&models->whole, regular->p + model->d, seasonal->p + model->D, stride, arena);
}

typedef struct {
    int order;
    double coefficients[2 * WOLD_MAX_ORDER];
} factor;

static void set_factor(factor *to, const double *coefficients, int order, int differences) {
    for (int k = 0; k < order; k++) to->coefficients[k] = coefficients[k];
    for (to->order = order; to->order < order + differences; to->order++) {
        wold_multiply_polynomial(to->coefficients, to->order, (double[]){1}, 1, WOLD_AR);
    }
}

/* Lags that `free` leaves out get no term. */
static void multiply_out(wold_sparse *to, int stride, int index, const factor *regular,
                         const unsigned char *free, const factor *seasonal, int period, int sign) {
    to->count = 0, to->degree = regular->order + period * seasonal->order;
    for (int j = 0; j <= seasonal->order; j++) {
        for (int k = j == 0; k <= regular->order; k++) {
            if (k > 0 && free && !free[k - 1]) continue;
            to->lags[to->count] = k + period * j;
            to->values[to->count++ * stride + index] =
                sign * (k ? sign * regular->coefficients[k - 1] : 1) *
                (j ? sign * seasonal->coefficients[j - 1] : 1);
        }
    }
}

void wold_expand(wold_wide_models *models, int index, const wold_arima *model, bool integrated) {
    const wold_arma *regular = &model->regular, *seasonal = &model->seasonal;
    const int d = integrated ? model->d : 0, D = integrated ? model->D : 0;
    const int stride = models->stride, period = model->period;
    factor a, b;
    set_factor(&a, regular->ar, regular->p, 0), set_factor(&b, seasonal->ar, seasonal->p, 0);
    multiply_out(&models->ar, stride, index, &a, model->ar_free, &b, period, WOLD_AR);
    set_factor(&a, regular->ma, regular->q, 0), set_factor(&b, seasonal->ma, seasonal->q, 0);
    multiply_out(&models->ma, stride, index, &a, model->ma_free, &b, period, WOLD_MA);
    set_factor(&a, NULL, 0, d), set_factor(&b, NULL, 0, D);
    multiply_out(&models->differences, stride, index, &a, NULL, &b, period, WOLD_AR);
    set_factor(&a, regular->ar, regular->p, d), set_factor(&b, seasonal->ar, seasonal->p, D);
    multiply_out(&models->whole, stride, index, &a, d ? NULL : model->ar_free, &b, period, WOLD_AR);
}

void wold_recur(wold_workspace *workspace, const wold_sparse *ar, int stride, double intercept,
                bool add, double *v, int64_t from, int64_t to) {
    wold_begin_flushing(workspace);
    for (int64_t t = from; t < to; t++) {
        if (t % 256 == 255 && wold_spend(workspace, 256 * (4.0 + ar->count))) break;
        double sum = intercept + (add ? v[t] : 0);
        for (int k = ar->count - 1; k >= 0; k--) {
            if (ar->lags[k] <= t) sum += ar->values[k * stride] * v[t - ar->lags[k]];
        }
        v[t] = sum;
    }
    wold_end_flushing(workspace);
}

bool wold_polynomials_of(wold_wide_models *polynomials, const wold_arima *model,
                         wold_arena *arena) {
    wold_arena_reset(arena);
    wold_wide_models_init(polynomials, model, 1, arena);
    if (!arena->failed) wold_expand(polynomials, 0, model, true);
    return !arena->failed;
}

double wold_intercept(const wold_wide_models *polynomials, const wold_arima *model) {
    double ar_at_one = 1;
    for (int k = 0; k < polynomials->ar.count; k++) ar_at_one -= polynomials->ar.values[k];
    return ar_at_one * model->mean;
}

void wold_psi(wold_workspace *workspace, const wold_wide_models *polynomials, int64_t n,
              double *psi) {
    const wold_sparse *ma = &polynomials->ma;
    for (int64_t t = 0; t < n; t++) psi[t] = t == 0;
    for (int k = 0; k < ma->count; k++) {
        if (ma->lags[k] < n) psi[ma->lags[k]] += ma->values[k];
    }
    wold_recur(workspace, &polynomials->whole, 1, 0, true, psi, 0, n);
}
