#include "expand.h"

#include "polynomial.h"

static void sparse_init(wold_sparse *polynomial, int regular, int seasonal, int stride,
                        wold_arena *arena) {
    int64_t terms = (int64_t)(regular + 1) * (seasonal + 1);
    polynomial->lags = wold_take(arena, terms, sizeof *polynomial->lags);
    polynomial->values = wold_take_doubles(arena, terms * stride);
}

void wold_expanded_init(wold_expanded *models, const wold_arima *model, int stride,
                        wold_arena *arena) {
    const wold_arma *regular = &model->regular, *seasonal = &model->seasonal;
    *models = (wold_expanded){1, stride};
    sparse_init(&models->ar, regular->p, seasonal->p, stride, arena);
    sparse_init(&models->ma, regular->q, seasonal->q, stride, arena);
    sparse_init(&models->differences, model->d, model->D, stride, arena);
    sparse_init(&models->integrated_ar, regular->p + model->d, seasonal->p + model->D, stride,
                arena);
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
    to->count = 0;
    to->degree = regular->order + period * seasonal->order;
    for (int j = 0; j <= seasonal->order; j++) {
        for (int k = j == 0; k <= regular->order; k++) {
            if (k > 0 && free && !free[k - 1]) continue;
            to->lags[to->count] = k + period * j;
            to->values[to->count * stride + index] = sign *
                                                     (k ? sign * regular->coefficients[k - 1] : 1) *
                                                     (j ? sign * seasonal->coefficients[j - 1] : 1);
            to->count++;
        }
    }
}

void wold_expand(wold_expanded *models, int index, const wold_arima *model, bool integrated) {
    const wold_arma *regular = &model->regular, *seasonal = &model->seasonal;
    const int d = integrated ? model->d : 0, D = integrated ? model->D : 0;
    const int stride = models->stride, period = model->period;
    factor a, b;
    set_factor(&a, regular->ar, regular->p, 0);
    set_factor(&b, seasonal->ar, seasonal->p, 0);
    multiply_out(&models->ar, stride, index, &a, model->ar_free, &b, period, WOLD_AR);
    set_factor(&a, regular->ma, regular->q, 0);
    set_factor(&b, seasonal->ma, seasonal->q, 0);
    multiply_out(&models->ma, stride, index, &a, model->ma_free, &b, period, WOLD_MA);
    set_factor(&a, NULL, 0, d);
    set_factor(&b, NULL, 0, D);
    multiply_out(&models->differences, stride, index, &a, NULL, &b, period, WOLD_AR);
    set_factor(&a, regular->ar, regular->p, d);
    set_factor(&b, seasonal->ar, seasonal->p, D);
    multiply_out(&models->integrated_ar, stride, index, &a, d ? NULL : model->ar_free, &b, period,
                 WOLD_AR);
}

void wold_ar_recursion(wold_workspace *workspace, const wold_sparse *ar, int stride,
                       double intercept, bool add, double *v, int64_t from, int64_t to) {
    wold_begin_flushing(workspace);
    for (int64_t t = from; t < to; t++) {
        if (t % 256 == 255 && wold_report_work(workspace, 256 * (4.0 + ar->count))) break;
        double sum = intercept + (add ? v[t] : 0);
        for (int k = ar->count - 1; k >= 0; k--) {
            if (ar->lags[k] <= t) sum += ar->values[k * stride] * v[t - ar->lags[k]];
        }
        v[t] = sum;
    }
    wold_end_flushing(workspace);
}

bool wold_expand_one(wold_expanded *polynomials, const wold_arima *model, wold_arena *arena) {
    wold_arena_reset(arena);
    wold_expanded_init(polynomials, model, 1, arena);
    if (!arena->failed) wold_expand(polynomials, 0, model, true);
    return !arena->failed;
}

double wold_intercept(const wold_expanded *polynomials, const wold_arima *model) {
    double ar_at_one = 1;
    for (int k = 0; k < polynomials->ar.count; k++) ar_at_one -= polynomials->ar.values[k];
    return ar_at_one * model->mean;
}

void wold_psi(wold_workspace *workspace, const wold_expanded *polynomials, int64_t n, double *psi) {
    const wold_sparse *ma = &polynomials->ma;
    for (int64_t t = 0; t < n; t++) psi[t] = t == 0;
    for (int k = 0; k < ma->count; k++) {
        if (ma->lags[k] < n) psi[ma->lags[k]] += ma->values[k];
    }
    wold_ar_recursion(workspace, &polynomials->integrated_ar, 1, 0, true, psi, 0, n);
}
