/* Calls every function of the release's wold.h, and prints a labelled line of results for each.
 * It reads N values of a series from standard input, and then N + STEPS of a regressor. */
#include <stdio.h>
#include <wold.h>

enum { N = 120, STEPS = 3, LAGS = 4, PERIOD = 4, LONG = 2000000 };

static void print(const char *label, const double *values, int count) {
    printf("%s", label);
    for (int i = 0; i < count; i++) printf(" %.17g", values[i]);
    printf("\n");
}

static int read_values(double *values, int count) {
    for (int i = 0; i < count; i++)
        if (scanf("%lf", &values[i]) != 1) return 0;
    return 1;
}

static void report(wold_status status) {
    if (status != WOLD_OK || !wold_has_result(status))
        printf("failed %s\n", wold_status_text(status));
}

static int always_stop(void *calls) {
    ++*(int *)calls;
    return 1;
}

static void second_order(wold_workspace *workspace, const double *x) {
    double power[N / 2 + 1], acovf[LAGS + 1], ar[LAGS], pacf[LAGS + 1], variances[LAGS + 1];
    report(wold_periodogram(workspace, x, N, power));
    report(wold_acovf(workspace, x, N, LAGS, acovf));
    report(wold_levinson(workspace, acovf, LAGS, ar, pacf, variances));
    print("power", power, N / 2 + 1);
    print("acovf", acovf, LAGS + 1);
    print("predictor", ar, LAGS);
    print("pacf", pacf, LAGS + 1);
    print("prediction_variances", variances, LAGS + 1);
}

static void arima(wold_workspace *workspace, const double *x, const double *exog) {
    double ar, ma, sar, sma, beta;
    wold_model model = wold_default_model();
    model.p = model.q = model.P = model.Q = model.regressors = 1;
    model.period = PERIOD;
    model.ar = &ar;
    model.ma = &ma;
    model.sar = &sar;
    model.sma = &sma;
    model.beta = &beta;
    wold_fit_options options = wold_default_fit_options();
    options.mean = WOLD_MEAN_FITTED;
    options.search = WOLD_SEARCH_QUICK;
    wold_fit_result result = wold_default_fit_result();
    report(wold_fit_arima(workspace, &model, x, exog, N, &options, &result));
    print("params", (double[]){ar, ma, sar, sma, model.mean, beta}, 6);
    print("fit", (double[]){model.sigma2, result.loglik, (double)result.nobs}, 3);

    double loglik, innovations[N], variances[N], means[STEPS], errors[STEPS];
    report(wold_loglik(workspace, &model, x, exog, N, &loglik));
    report(wold_innovations(workspace, &model, x, exog, N, innovations, variances));
    report(wold_forecast(workspace, &model, x, exog, N, exog + N, STEPS, means, errors));
    print("loglik", &loglik, 1);
    print("innovations", innovations, N);
    print("last_variance", &variances[N - 1], 1);
    print("means", means, STEPS);
    print("errors", errors, STEPS);
}

/* The series is long enough for the fit to ask whether it should stop. */
static void interrupted_fit(wold_workspace *workspace, const double *x) {
    static double longer[LONG];
    for (int t = 0; t < LONG; t++) longer[t] = x[t % N] + x[t % (N - 7)];
    double ar, sma;
    wold_model model = wold_default_model();
    model.p = model.Q = 1;
    model.period = 24;
    model.ar = &ar;
    model.sma = &sma;
    int calls = 0;
    wold_workspace_set_interrupt(workspace, always_stop, &calls);
    wold_status status = wold_fit_arima(workspace, &model, longer, NULL, LONG, NULL, NULL);
    wold_workspace_set_interrupt(workspace, NULL, NULL);
    printf("interrupted %d %d\n", status == WOLD_INTERRUPTED, calls > 0);
    printf("status_text %s\n", wold_status_text(status));
}

int main(void) {
    double x[N], exog[N + STEPS];
    if (!read_values(x, N) || !read_values(exog, N + STEPS)) return 1;
    wold_workspace *workspace = wold_workspace_new();
    if (!workspace) return 1;
    printf("version %s\nsimd_level %s\n", wold_version(), wold_simd_level());
    interrupted_fit(workspace, x);
    second_order(workspace, x);
    arima(workspace, x, exog);
    wold_workspace_free(workspace);
    return 0;
}
