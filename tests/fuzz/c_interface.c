/* A libFuzzer target: reads bytes as a few calls of wold.h, and checks what the header promises. */
#include <float.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include "base/workspace.h" /* only to bring an interrupt forward */
#include "cases.h"

#define REQUIRE(condition)                                                                         \
    ((condition) ? (void)0 : (fprintf(stderr, "line %d: %s\n", __LINE__, #condition), abort()))

/* Rounding and the treatment of subnormals, as arithmetic sees them. */
static int floating_point_mode(void) {
    volatile double tiny = DBL_MIN, one = 1;
    return (tiny / 4 > 0) + 2 * (one + tiny > one) + 4 * (one - tiny < one);
}

static int should_stop(void *usual_mode) {
    REQUIRE(floating_point_mode() == *(int *)usual_mode);
    return 1;
}

static void check_array(wold_status status, array values) {
    for (int64_t i = 0; values.at && i < values.count; i++) {
        if (wold_has_result(status)) REQUIRE(isfinite(values.at[i]));
        else if (status > 0) REQUIRE(isnan(values.at[i]));
    }
}

static void check_innovations(const call *c, array innovations, array variances) {
    int64_t unexplained = -(c->model.d + c->model.D * c->model.period);
    for (int s = 0; s < c->model.more_season_count; s++)
        unexplained -= c->seasons[s].D * c->seasons[s].period;
    for (int64_t t = 0; t < c->n; t++) {
        const bool absent = isnan(innovations.at[t]);
        REQUIRE(absent || (isfinite(innovations.at[t]) && !isnan(c->x.at[t])));
        REQUIRE(!variances.at || (absent ? isnan(variances.at[t]) : variances.at[t] >= 0));
        unexplained += absent && !isnan(c->x.at[t]);
    }
    REQUIRE(unexplained == 0);
}

/* The number of standard errors. A mistaken order has no array, so the arrays are counted. */
static int64_t estimate_count(const call *c) {
    int64_t count = 1 + c->ar.count + c->ma.count + c->sar.count + c->sma.count + c->beta.count;
    for (int s = 0; s < MORE_SEASONS; s++) count += c->more_sar[s].count + c->more_sma[s].count;
    return count;
}

static void check_standard_errors(wold_status status, array errors) {
    for (int64_t i = 0; status >= 0 && errors.at && i < errors.count; i++)
        REQUIRE(isnan(errors.at[i]) || (wold_has_result(status) && errors.at[i] >= 0));
}

static wold_status fit(wold_workspace *workspace, const call *c, array *out) {
    wold_model m = c->model;
    wold_season seasons[MORE_SEASONS];
    m.more_seasons = seasons;
    for (int s = 0; s < MORE_SEASONS; s++) {
        seasons[s] = c->seasons[s];
        seasons[s].sar = (out[6 + 2 * s] = new_array(c->more_sar[s].count)).at;
        seasons[s].sma = (out[7 + 2 * s] = new_array(c->more_sma[s].count)).at;
    }
    wold_fit_result result = wold_default_fit_result();
    m.ar = (out[0] = new_array(m.p)).at;
    m.ma = (out[1] = new_array(m.q)).at;
    m.sar = (out[2] = new_array(m.P)).at;
    m.sma = (out[3] = new_array(m.Q)).at;
    m.beta = (out[4] = new_array(m.regressors)).at;
    wold_fit_result *wanted = c->omit & 2 ? NULL : &result;
    const wold_status status = c->automatic
                                   ? wold_auto_arima(workspace, &m, c->x.at, c->exog.at, c->n,
                                                     c->omit & 1 ? NULL : &c->auto_options, wanted)
                                   : wold_fit_arima(workspace, &m, c->x.at, c->exog.at, c->n,
                                                    c->omit & 1 ? NULL : &c->options, wanted);
    out[5] = new_array(2);
    out[5].at[0] = m.mean;
    out[5].at[1] = m.sigma2;
    if (status >= 0 && !(c->omit & 2)) {
        REQUIRE(status == WOLD_CONSTANT   ? result.loglik == INFINITY
                : wold_has_result(status) ? isfinite(result.loglik)
                                          : isnan(result.loglik));
        REQUIRE(result.nobs >= wold_has_result(status) && result.nobs <= c->n);
    }
    if (wold_has_result(status)) /* the estimates are a model that the other functions take */
        REQUIRE(wold_loglik(NULL, &m, NULL, NULL, 0, &result.loglik) == WOLD_TOO_SHORT);
    return status;
}

static array row_of(array values, int row) {
    const int64_t width = values.count / BATCH_SERIES;
    return (array){values.at ? values.at + row * width : NULL, width};
}

static wold_status fit_batch(wold_workspace *workspace, const call *c, array *out) {
    enum { STANDARD_ERRORS, ESTIMATES, MEANS, FORECAST_ERRORS, SIGMA2, OUTPUTS };
    const int64_t steps = c->reach > 0 && c->reach <= WOLD_MAX_STEPS ? c->reach : 0;
    const int64_t widths[] = {estimate_count(c), estimate_count(c), steps, steps, 1};
    for (int i = 0; i < OUTPUTS; i++)
        out[i] = new_array(c->omit >> i & 1 ? -1 : BATCH_SERIES * widths[i]);
    wold_status statuses[BATCH_SERIES];
    int64_t orders[BATCH_SERIES * (6 + 3 * MORE_SEASONS)];
    const wold_batch batch = {sizeof batch,
                              BATCH_SERIES,
                              c->offsets,
                              c->x.at,
                              c->exog.at,
                              c->reach,
                              c->future.at,
                              statuses,
                              orders,
                              .sigma2 = out[SIGMA2].at,
                              .estimates = out[ESTIMATES].at,
                              .standard_errors = out[STANDARD_ERRORS].at,
                              .means = out[MEANS].at,
                              .errors = out[FORECAST_ERRORS].at};
    const wold_status status = c->automatic
                                   ? wold_auto_batch(workspace, &c->model, &c->auto_options, &batch)
                                   : wold_fit_batch(workspace, &c->model, &c->options, &batch);
    REQUIRE(status <= WOLD_OK);
    for (int row = 0; status == WOLD_OK && row < BATCH_SERIES; row++) {
        REQUIRE(statuses[row] >= WOLD_OK && statuses[row] < WOLD_BAD_TIME);
        check_standard_errors(statuses[row], row_of(out[STANDARD_ERRORS], row));
        for (int i = ESTIMATES; i < OUTPUTS; i++) check_array(statuses[row], row_of(out[i], row));
    }
    return status;
}

enum { MOST_OUTPUTS = 6 + 2 * MORE_SEASONS };

static wold_status run(wold_workspace *workspace, const call *c, array *out) {
    const wold_model *m = &c->model;
    const double *x = c->x.at, *exog = c->exog.at;
    wold_status status;
    switch (c->function) {
    case PERIODOGRAM:
        out[0] = new_array(c->n / 2 + 1);
        status = wold_periodogram(workspace, x, c->n, out[0].at);
        break;
    case ACOVF:
        out[0] = new_array(c->reach + (c->reach < INT64_MAX));
        status = wold_acovf(workspace, x, c->n, c->reach, out[0].at);
        break;
    case LEVINSON:
        for (int i = 0; i < 3; i++) out[i] = new_array(c->omit >> i & 1 ? -1 : c->n - (i == 0));
        status = wold_levinson(workspace, x, c->n - 1, out[0].at, out[1].at, out[2].at);
        if (status == WOLD_CONSTANT) {
            check_array(WOLD_MISSING, out[1]);
            out[1].count = 0;
        }
        break;
    case INNOVATIONS:
        out[0] = new_array(c->n);
        out[1] = new_array(c->omit & 1 ? -1 : c->n);
        status = wold_innovations(workspace, m, x, exog, c->n, out[0].at, out[1].at);
        if (!wold_has_result(status)) break;
        check_innovations(c, out[0], out[1]);
        return status;
    case LOGLIK:
        out[0] = new_array(1);
        status = wold_loglik(workspace, m, x, exog, c->n, out[0].at);
        if (!wold_has_result(status)) break;
        REQUIRE(!isnan(out[0].at[0]));
        return status;
    case FORECAST:
        out[0] = new_array(c->reach);
        out[1] = new_array(c->omit & 1 ? -1 : c->reach);
        status = wold_forecast(workspace, m, x, exog, c->n, c->future.at, c->reach, out[0].at,
                               out[1].at);
        break;
    case ERRORS:
        out[0] = new_array(estimate_count(c));
        status = wold_standard_errors(workspace, m, x, exog, c->n, out[0].at);
        check_standard_errors(status, out[0]);
        return status;
    case BATCH:
        return fit_batch(workspace, c, out);
    default:
        status = fit(workspace, c, out);
    }
    for (int i = 0; i < MOST_OUTPUTS; i++) check_array(status, out[i]);
    return status;
}

static bool same(array a, array b) {
    for (int64_t i = 0; a.at && i < a.count; i++) {
        if (a.at[i] != b.at[i] && !(isnan(a.at[i]) && isnan(b.at[i]))) return false;
    }
    return true;
}

/* Every call is interrupted in the end, so a slow one has a stretch where it never asks. */
static void check_call(wold_workspace *workspace, reader *input, int mode) {
    reader again = *input;
    call c = read_call(input);
    c.model.more_seasons = c.seasons;
    call untouched = read_call(&again);
    array out[MOST_OUTPUTS] = {0}, alone[MOST_OUTPUTS] = {0};
    workspace->unpolled_work = WOLD_WORK_BETWEEN_POLLS * (1 - c.patience);
    const wold_status status = run(workspace, &c, out);
    REQUIRE(status >= WOLD_INVALID_MODEL && status < WOLD_BAD_TIME && *wold_status_text(status));
    REQUIRE(workspace->stopped == (status == WOLD_INTERRUPTED) || status < WOLD_INTERRUPTED);
    if (c.repeat && status != WOLD_INTERRUPTED) {
        REQUIRE(run(NULL, &c, alone) == status);
        for (int i = 0; status >= 0 && i < MOST_OUTPUTS; i++) REQUIRE(same(out[i], alone[i]));
    }
    REQUIRE(floating_point_mode() == mode);
    for (int i = 0; i < INPUTS; i++) {
        REQUIRE(same(c.inputs[i], untouched.inputs[i]));
        free(c.inputs[i].at);
        free(untouched.inputs[i].at);
    }
    for (int i = 0; i < MOST_OUTPUTS; i++) {
        free(out[i].at);
        free(alone[i].at);
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size) {
    reader input = {bytes, bytes + size};
    int mode = floating_point_mode();
    REQUIRE(*wold_version() && *wold_simd_level());
    wold_workspace *workspace = wold_workspace_new();
    wold_workspace_set_interrupt(workspace, should_stop, &mode);
    for (int calls = 0; calls < 3 && input.next < input.end; calls++)
        check_call(workspace, &input, mode);
    wold_workspace_free(workspace);
    return 0;
}
