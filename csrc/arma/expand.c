#include "expand.h"

#include "polynomial.h"

/* Which of a model's polynomials go into a product. */
typedef struct {
    bool ar, ma, differences;
} selection;

static int differences_in(const wold_arima *model, int factor, selection parts) {
    return parts.differences ? wold_factor_differences(model, factor) : 0;
}

static int coefficients_in(wold_arma arma, selection parts) {
    return parts.ar ? arma.p : parts.ma ? arma.q : 0;
}

static void sparse_init(wold_sparse *polynomial, const wold_arima *model, selection parts,
                        int stride, wold_arena *arena) {
    int64_t terms = 1;
    for (int f = 0; f < wold_factor_count(model); f++)
        terms *=
            1 + coefficients_in(wold_factor(model, f), parts) + differences_in(model, f, parts);
    polynomial->lags = wold_take(arena, terms, sizeof *polynomial->lags);
    polynomial->values = wold_take_doubles(arena, terms * stride);
}

void wold_expanded_init(wold_expanded *models, const wold_arima *model, int stride,
                        wold_arena *arena) {
    *models = (wold_expanded){1, stride};
    sparse_init(&models->ar, model, (selection){.ar = true}, stride, arena);
    sparse_init(&models->ma, model, (selection){.ma = true}, stride, arena);
    sparse_init(&models->differences, model, (selection){.differences = true}, stride, arena);
    sparse_init(&models->integrated_ar, model, (selection){.ar = true, .differences = true}, stride,
                arena);
}

/* Multiplies place `index` of `to` by a polynomial in B^period. Lags that `free` leaves out get no
 * term. */
static void multiply_by(wold_sparse *to, int stride, int index, const double *coefficients,
                        int order, int period, const unsigned char *free, int sign) {
    const int known = to->count;
    double *values = to->values + index;
    to->degree += period * order;
    for (int j = 0; j < order; j++) {
        if (free && !free[j]) continue;
        for (int k = -1; k < known; k++) {
            to->lags[to->count] = (k < 0 ? 0 : to->lags[k]) + period * (j + 1);
            values[to->count * stride] =
                k < 0 ? coefficients[j] : sign * values[k * stride] * coefficients[j];
            to->count++;
        }
    }
}

static void multiply_out(wold_sparse *to, int stride, int index, const wold_arima *model,
                         selection parts) {
    const unsigned char *listed = parts.ar ? model->ar_free : parts.ma ? model->ma_free : NULL;
    to->count = to->degree = 0;
    for (int f = 0; f < wold_factor_count(model); f++) {
        const wold_arma arma = wold_factor(model, f);
        const int order = coefficients_in(arma, parts),
                  differences = differences_in(model, f, parts);
        double coefficients[WOLD_MAX_ORDER + WOLD_MAX_DIFFERENCES];
        for (int k = 0; k < order; k++) coefficients[k] = parts.ma ? arma.ma[k] : arma.ar[k];
        for (int k = order; k < order + differences; k++)
            wold_multiply_polynomial(coefficients, k, (double[]){1}, 1, WOLD_AR);
        multiply_by(to, stride, index, coefficients, order + differences,
                    wold_factor_period(model, f), f == 0 && differences == 0 ? listed : NULL,
                    parts.ma ? WOLD_MA : WOLD_AR);
    }
}

void wold_expand(wold_expanded *models, int index, const wold_arima *model, bool integrated) {
    const int stride = models->stride;
    multiply_out(&models->ar, stride, index, model, (selection){.ar = true});
    multiply_out(&models->ma, stride, index, model, (selection){.ma = true});
    multiply_out(&models->differences, stride, index, model,
                 (selection){.differences = integrated});
    multiply_out(&models->integrated_ar, stride, index, model,
                 (selection){.ar = true, .differences = integrated});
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
