#include "jump.h"

#include <math.h>

#include "spectral.h"

enum { SETTLING = 8 };      /* values beyond the orders, on each side of the jump */
enum { CHANCE_ERRORS = 4 }; /* standard errors of the sum of squares of that many residuals */

static double difference(const double *values, int d) {
    double sum = 0, weight = 1;
    for (int k = 0; k <= d; k++) {
        sum += weight * values[d - k];
        weight *= -(double)(d - k) / (k + 1);
    }
    return sum;
}

wold_status wold_check_jump(wold_workspace *workspace, const double *values, int64_t length, int d,
                            wold_arma model, double mean, double sigma, unsigned char *is_large) {
    int64_t first, end;
    wold_trim(values, length, &first, &end);
    const int64_t n = end - first - d;
    const int reach = model.p + model.q + SETTLING;
    *is_large = false;
    if (n < 1 || !(sigma > 0)) return WOLD_OK;
    wold_arena_reset(&workspace->arena);
    double *w = wold_take_doubles(&workspace->arena, 4 * reach);
    if (!w) return WOLD_NO_MEMORY;

    double *errors = w + 2 * reach, local_mean = 0, excess = -reach;
    for (int t = 0; t < 2 * reach; t++) {
        w[t] = difference(values + first + ((t - reach) % n + n) % n, d);
        local_mean += w[t] / (2 * reach);
    }
    for (int t = 0; t < 2 * reach; t++) {
        if (wold_report_work(workspace, reach)) return WOLD_INTERRUPTED;
        w[t] = (w[t] - (isnan(mean) ? local_mean : mean)) / sigma;
        errors[t] = 0;
        if (t < model.p) continue;
        errors[t] = w[t];
        for (int k = 1; k <= model.p; k++) errors[t] -= model.ar[k - 1] * w[t - k];
        for (int k = 1; k <= model.q && k <= t; k++) errors[t] -= model.ma[k - 1] * errors[t - k];
        if (t >= reach) excess += errors[t] * errors[t];
    }
    *is_large = excess > fmax(sqrt(2.0 * (double)n), CHANCE_ERRORS * sqrt(2.0 * reach));
    return WOLD_OK;
}
