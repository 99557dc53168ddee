/* Calls whose work is nearly all in one loop must ask whether to stop from inside it, and ask in
 * the caller's floating-point mode. Prints the name of each that does not. */
#include <float.h>
#include <math.h>
#include <stdio.h>
#include <wold.h>

enum { N = 1000000 };
static double x[N], out[N], coefficients[WOLD_MAX_ORDER];
static int polls;

static int stop_at_the_third(void *context) {
    volatile double tiny = DBL_MIN;
    (void)context;
    if (tiny / 4 == 0) puts("subnormals are flushed in the callback");
    return ++polls >= 3;
}

static wold_model model(int p, int q, int P, int Q, int period) {
    wold_model m = wold_default_model();
    m.p = p;
    m.q = q;
    m.P = P;
    m.Q = Q;
    m.period = period;
    m.sigma2 = 1;
    m.ar = m.ma = m.sar = m.sma = coefficients;
    return m;
}

static void expect_interrupt(const char *name, wold_status status) {
    if (status != WOLD_INTERRUPTED) puts(name);
    polls = 0;
}

int main(void) {
    wold_workspace *w = wold_workspace_new();
    wold_workspace_set_interrupt(w, stop_at_the_third, NULL);
    for (int k = 0; k < WOLD_MAX_ORDER; k++) coefficients[k] = 0.3 / (k + 1) / (k + 1);
    x[0] = 1;
    wold_model m = model(0, 0, 1, 0, 30000);
    expect_interrupt("a long seasonal AR lag",
                     wold_forecast(w, &m, x, NULL, 3, NULL, 1, out, NULL));
    m = model(0, 100, 0, 10, 200);
    expect_interrupt("many MA terms", wold_loglik(w, &m, x, NULL, 3, out));
    m = model(600, 0, 0, 0, 0);
    expect_interrupt("a long forecast", wold_forecast(w, &m, x, NULL, 1000, NULL, N, out, NULL));
    expect_interrupt("Levinson-Durbin", wold_levinson(w, x, WOLD_MAX_RECURSION, out, NULL, NULL));
    for (int t = 0; t < N; t++) x[t] = t % 5 == 2 && t < 20000 ? NAN : sin(t * 0.001 * t);
    m = model(1, 1, 0, 1, 3000);
    expect_interrupt("many gaps at a long period", wold_loglik(w, &m, x, NULL, 100000, out));
    m = model(300, 2, 1, 1, 5000);
    expect_interrupt("a long seasonal series", wold_loglik(w, &m, x + 20000, NULL, N - 20000, out));
    wold_workspace_free(w);
    return 0;
}
