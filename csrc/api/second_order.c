/* The second-order functions of wold.h: they check their arguments and call spectral/spectral.h. */
#include <math.h>

#include "call.h"
#include "spectral/spectral.h"

wold_status wold_periodogram(wold_workspace *workspace, const double *x, int64_t n, double *power) {
    if (!wold_is_array(x, n) || !power) return WOLD_INVALID_ARGUMENT;
    wold_call call;
    workspace = wold_begin(&call, workspace);
    wold_status status =
        n > 0 && (isnan(x[0]) || isnan(x[n - 1]))
            ? WOLD_MISSING
            : wold_tapered_transform(workspace, x, n, 0, (wold_ordinates){.power = power});
    if (status != WOLD_OK) wold_fill(power, n / 2 + 1, NAN);
    return wold_end(&call, status);
}

static wold_status estimate_acovf(wold_workspace *workspace, const double *x, int64_t n,
                                  int64_t nlags, double *acovf) {
    wold_moments moments;
    wold_status status = wold_centred_products(workspace, x, n, nlags + 1, &moments, acovf);
    if (!wold_has_result(status)) return status;
    int64_t first, end;
    wold_trim(x, n, &first, &end);
    if (end - first <= nlags) return WOLD_TOO_SHORT;
    for (int64_t k = 0; k <= nlags; k++) {
        acovf[k] = acovf[k] * (moments.scale / (double)moments.observed) * moments.scale;
        if (!isfinite(acovf[k])) return WOLD_NON_FINITE;
    }
    return status;
}

wold_status wold_acovf(wold_workspace *workspace, const double *x, int64_t n, int64_t nlags,
                       double *acovf) {
    if (nlags > WOLD_MAX_LAGS) return WOLD_OVER_LIMIT;
    if (!wold_is_array(x, n) || nlags < 0 || !acovf) return WOLD_INVALID_ARGUMENT;
    wold_call call;
    wold_status status = estimate_acovf(wold_begin(&call, workspace), x, n, nlags, acovf);
    if (!wold_has_result(status)) wold_fill(acovf, nlags + 1, NAN);
    return wold_end(&call, status);
}

static wold_status run_levinson(wold_workspace *workspace, const double *acovf, int64_t order,
                                double *ar, double *pacf, double *variances) {
    const int64_t size = order + 1;
    double *acf = wold_take_doubles(&workspace->kept, 4 * size);
    if (!acf) return WOLD_NO_MEMORY;
    if (!ar) ar = acf + size;
    if (!pacf) pacf = acf + 2 * size;
    if (!variances) variances = acf + 3 * size;
    const double unit = acovf[0] != 0 ? fabs(acovf[0]) : 1;
    for (int64_t k = 0; k < size; k++) {
        if (!isfinite(acovf[k])) return isnan(acovf[k]) ? WOLD_MISSING : WOLD_NON_FINITE;
        acf[k] = acovf[k] / unit;
    }
    pacf[0] = 1;
    wold_status status = wold_solve_yule_walker(workspace, acf, order, ar, pacf + 1, variances);
    if (status == WOLD_CONSTANT) wold_fill(pacf, size, NAN);
    for (int64_t k = 0; wold_has_result(status) && k < size; k++) variances[k] *= unit;
    return status;
}

wold_status wold_levinson(wold_workspace *workspace, const double *acovf, int64_t order, double *ar,
                          double *pacf, double *variances) {
    if (order > WOLD_MAX_RECURSION) return WOLD_OVER_LIMIT;
    if (!acovf || order < 0) return WOLD_INVALID_ARGUMENT;
    wold_call call;
    wold_status status =
        run_levinson(wold_begin(&call, workspace), acovf, order, ar, pacf, variances);
    if (!wold_has_result(status)) {
        wold_fill(ar, order, NAN);
        wold_fill(pacf, order + 1, NAN);
        wold_fill(variances, order + 1, NAN);
    }
    return wold_end(&call, status);
}
