/* Reads a series from standard input, fits ARIMA(1,1,1) and forecasts three steps. */
#include <stdio.h>
#include <wold.h>

enum { MOST_VALUES = 100000, STEPS = 3 };

static int fail(wold_status status) {
    fprintf(stderr, "no forecast: %s\n", wold_status_text(status));
    return 1;
}

int main(void) {
    static double x[MOST_VALUES];
    int64_t n = 0;
    while (n < MOST_VALUES && scanf("%lf", &x[n]) == 1) n++;
    if (scanf(" %*c") != EOF) {
        fprintf(stderr, "the input must be at most %d numbers, and nothing else\n", MOST_VALUES);
        return 1;
    }

    double ar[1], ma[1], means[STEPS], errors[STEPS];
    wold_fit_result result = wold_default_fit_result();
    wold_model model = wold_default_model();
    model.p = model.d = model.q = 1;
    model.ar = ar;
    model.ma = ma;

    wold_status status = wold_fit_arima(NULL, &model, x, NULL, n, NULL, &result);
    if (!wold_has_result(status)) return fail(status);
    status = wold_forecast(NULL, &model, x, NULL, n, NULL, STEPS, means, errors);
    if (status != WOLD_OK) return fail(status);

    printf("%.17g %.17g %.17g %.17g\n", ar[0], ma[0], model.sigma2, result.loglik);
    for (int h = 0; h < STEPS; h++) printf("%.17g %.17g\n", means[h], errors[h]);
    return 0;
}
