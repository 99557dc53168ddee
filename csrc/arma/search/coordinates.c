#include "coordinates.h"

#include <math.h>

#include "arma/polynomial.h"
#include "tuning.h"

typedef struct {
    double *coefficients;
    int order, sign;
    const unsigned char *free;
} polynomial;

static polynomial polynomial_of(const wold_arima *model, int which) {
    const wold_arma arma = wold_factor(model, which / 2);
    if (which % 2 == 0)
        return (polynomial){arma.ar, arma.p, WOLD_AR, which < 2 ? model->ar_free : NULL};
    return (polynomial){arma.ma, arma.q, WOLD_MA, which < 2 ? model->ma_free : NULL};
}

int wold_dimension(const wold_arima *model) {
    int dimension = 0;
    for (int which = 0; which < 2 * wold_factor_count(model); which++) {
        polynomial f = polynomial_of(model, which);
        for (int k = 0; k < f.order; k++) dimension += !f.free || f.free[k];
    }
    return dimension;
}

void wold_to_point(wold_arima *model, double *point) {
    double pacf[WOLD_MAX_ORDER];
    for (int which = 0; which < 2 * wold_factor_count(model); which++) {
        polynomial f = polynomial_of(model, which);
        for (int k = 0; k < f.order && f.free; k++) f.coefficients[k] *= f.free[k] != 0;
        double push = 0;
        while (push < LARGEST_PUSH &&
               !wold_to_pacf(f.coefficients, f.order, f.sign, 1 + push, pacf)) {
            push = push > 0 ? 2 * push : FIRST_PUSH / (f.free ? f.order : 1);
        }
        for (int k = 0; k < f.order; k++) {
            if (f.free && !f.free[k]) continue;
            *point++ = push >= LARGEST_PUSH ? 0
                       : f.free             ? f.coefficients[k] / pow(1 + push, k + 1)
                                            : asin(pacf[k]);
        }
    }
}

double wold_push_out_ma_roots(double *ma, int q, double radius) {
    double below = radius, above = radius; /* these bracket the smallest root's modulus */
    while (!wold_roots_beyond(ma, q, WOLD_MA, below) && below > SMALLEST_PUSHED_ROOT) below /= 2;
    while (above - below > ROOT_MODULUS_TOLERANCE) {
        const double middle = (above + below) / 2;
        if (wold_roots_beyond(ma, q, WOLD_MA, middle)) below = middle;
        else above = middle;
    }
    for (int k = 0; k < q && below < radius; k++) ma[k] *= pow(below / radius, k + 1);
    return radius - below;
}

double wold_from_point(const double *point, wold_arima *model) {
    double excess = 0;
    for (int which = 0; which < 2 * wold_factor_count(model); which++) {
        polynomial f = polynomial_of(model, which);
        double largest = f.sign == WOLD_AR ? WOLD_LARGEST_AR_PACF : 1;
        for (int k = 0; k < f.order; k++) {
            if (f.free) f.coefficients[k] = f.free[k] ? *point++ : 0;
            else wold_step_up(f.coefficients, k, largest * sin(*point++));
        }
        if (!f.free) {
            /* Subtracting from 0 keeps a zero positive; negating it would report -0. */
            for (int k = 0; k < f.order && f.sign == WOLD_MA; k++)
                f.coefficients[k] = 0 - f.coefficients[k];
        } else if (f.sign == WOLD_MA) {
            excess += wold_push_out_ma_roots(f.coefficients, f.order, 1);
        } else if (!wold_roots_beyond(f.coefficients, f.order, WOLD_AR, 1)) {
            excess = INFINITY;
        }
    }
    return excess;
}
