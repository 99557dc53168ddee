/* Fails each allocation in turn, in each function of wold.h. Link with
 * -Wl,--wrap=malloc,--wrap=calloc,--wrap=free. Prints how many each case makes. */
#include <math.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <wold.h>

static long made, held, failing; /* allocation number `failing` fails; 0 is none */
static bool persistent;          /* and so do all after it */

void *__real_malloc(size_t size);
void __real_free(void *memory);

void *__wrap_malloc(size_t size) {
    made++;
    if (failing && (made == failing || (persistent && made > failing))) return NULL;
    held++;
    return __real_malloc(size);
}

void *__wrap_calloc(size_t count, size_t size) {
    void *memory = __wrap_malloc(count * size);
    return memory ? memset(memory, 0, count * size) : NULL;
}

void __wrap_free(void *memory) {
    held -= memory != NULL;
    __real_free(memory);
}

enum { LONGEST = 40000, REGRESSORS = 2, STEPS = 50 };
enum { PERIODOGRAM, ACOVF, LEVINSON, INNOVATIONS, LOGLIK, FORECAST, ERRORS, FIT, AUTO, BATCH };

typedef struct {
    const char *name;
    int function;
    int n;
    int p, d, q, seasonal, regressors;
    bool gaps;
    int search;
    int period;        /* 0 is 4 */
    int second_period; /* of a further seasonal AR factor */
} example;

static const example EXAMPLES[] = {
    {"periodogram", PERIODOGRAM, LONGEST},
    {"periodogram of a prime length", PERIODOGRAM, 10007},
    {"acovf by sums", ACOVF, LONGEST, .p = 20},
    {"acovf by transforms", ACOVF, LONGEST, .p = 3000},
    {"levinson, singular", LEVINSON, 3000},
    {"innovations", INNOVATIONS, LONGEST, 2, 1, 2},
    {"innovations, seasonal", INNOVATIONS, 10000, 1, 0, 1, 1, REGRESSORS, true},
    {"loglik", LOGLIK, LONGEST, 2, 1, 2},
    {"loglik, seasonal", LOGLIK, 10000, 1, 0, 1, 1, REGRESSORS, true},
    {"forecast", FORECAST, LONGEST, 2, 1, 2},
    {"forecast over gaps", FORECAST, LONGEST, 2, 0, 1, .gaps = true},
    {"forecast, seasonal", FORECAST, 10000, 1, 0, 1, 1, REGRESSORS, true},
    {"fit (1, 0, 1)", FIT, LONGEST, 1, 0, 1},
    {"fit (2, 0, 2)", FIT, 10000, 2, 0, 2},
    {"fit (0, 1, 2)", FIT, 10000, 0, 1, 2},
    {"fit with regressors", FIT, 9000, 1, 0, 0, 0, REGRESSORS, true},
    {"fit, seasonal", FIT, 100, 1, 0, 0, 1},
    {"loglik at a long period", LOGLIK, 20000, 1, 0, 1, 1, .period = 200},
    {"forecast at a long period", FORECAST, 20000, 1, 0, 1, 1, .period = 400},
    {"forecast over gaps at a long period", FORECAST, LONGEST, 1, 0, 1, 1, .gaps = true,
     .period = 200},
    {"fit, guided", FIT, 4400, 1, 0, 0, 1, REGRESSORS, true, .period = 24},
    {"fit, thorough", FIT, 100, 1, 0, 1, 1, REGRESSORS, true, WOLD_SEARCH_THOROUGH},
    {"forecast with two seasons", FORECAST, 10000, 1, 0, 1, 1, .second_period = 28},
    {"fit with two seasons", FIT, 400, 1, 0, 0, 1, .second_period = 28},
    {"standard errors", ERRORS, 10000, 1, 0, 1, 1, REGRESSORS, true},
    {"a choice", AUTO, 100, 1, WOLD_CHOOSE, 0, 0, REGRESSORS, true},
    {"a batch", BATCH, 100, 1, 0, 0},
};

static double whole[LONGEST], gapped[LONGEST], exog[LONGEST * REGRESSORS], ones[LONGEST];
static double out[LONGEST], expected[LONGEST];

static wold_status run_batch(wold_workspace *workspace, const wold_model *m, const double *x,
                             int n) {
    const int64_t offsets[] = {0, n, 2 * n};
    wold_status statuses[2];
    wold_batch batch = wold_default_batch();
    batch.count = 2;
    batch.offsets = offsets;
    batch.x = x;
    batch.steps = STEPS;
    batch.statuses = statuses;
    batch.standard_errors = out;
    batch.errors = out + STEPS;
    return wold_fit_batch(workspace, m, NULL, &batch);
}

static wold_status run(wold_workspace *workspace, const example *e, int scale) {
    const double *x = e->gaps ? gapped : whole;
    const int n = e->n / scale > 100 ? e->n / scale : 100;
    double ar[] = {0.5, -0.2}, ma[] = {0.3, 0.1}, sma[] = {-0.6}, beta[] = {1, -1};
    wold_model m = wold_default_model();
    m.p = e->p;
    m.d = e->d;
    m.q = e->q;
    m.regressors = e->regressors;
    m.sigma2 = 1;
    m.D = m.Q = e->seasonal;
    m.period = e->period ? e->period : 4;
    m.ar = ar;
    m.ma = ma;
    m.sma = sma;
    m.beta = beta;
    wold_season second = {1, 0, 0, e->second_period, ma};
    m.more_season_count = e->second_period > 0;
    m.more_seasons = &second;
    memset(out, 0, sizeof out);
    switch (e->function) {
    case PERIODOGRAM:
        return wold_periodogram(workspace, x, n, out);
    case ACOVF:
        return wold_acovf(workspace, x, n, e->p / scale, out);
    case LEVINSON:
        return wold_levinson(workspace, ones, n, out, NULL, NULL);
    case INNOVATIONS:
        return wold_innovations(workspace, &m, x, exog, n, out, NULL);
    case LOGLIK:
        return wold_loglik(workspace, &m, x, exog, n, out);
    case FORECAST:
        return wold_forecast(workspace, &m, x, exog, n, exog, STEPS, out, NULL);
    case ERRORS:
        return wold_standard_errors(workspace, &m, x, exog, n, out);
    case BATCH:
        return run_batch(workspace, &m, x, n);
    }
    m.ar = out;
    m.ma = out + 2;
    m.sma = out + 4;
    m.beta = out + 5;
    second.sar = out + 7;
    if (e->function == AUTO) return wold_auto_arima(workspace, &m, x, exog, n, NULL, NULL);
    const wold_fit_options options = {sizeof options, .search = e->search};
    return wold_fit_arima(workspace, &m, x, exog, n, &options, NULL);
}

static void require(bool condition, const example *e, long k, const char *complaint) {
    if (condition) return;
    fprintf(stderr, "%s, failing allocation %ld: %s\n", e->name, k, complaint);
    exit(1);
}

static bool is_right(wold_status status, wold_status usual) {
    return status == usual && memcmp(out, expected, sizeof out) == 0;
}

enum { NO_WORKSPACE, NEW_WORKSPACE, USED_WORKSPACE };

/* Returns whether the call got as far as allocation k. */
static bool fail_at(long k, const example *e, int scale, int kind, wold_status usual) {
    wold_workspace *workspace = kind == NO_WORKSPACE ? NULL : wold_workspace_new();
    if (kind == USED_WORKSPACE) run(workspace, e, 2 * scale);
    made = 0;
    failing = k;
    persistent = kind == NO_WORKSPACE;
    const wold_status status = run(workspace, e, scale);
    const bool reached = made >= k;
    failing = 0;
    /* An arena that cannot merge its blocks at a reset gets by without. */
    require((reached && status == WOLD_NO_MEMORY) || is_right(status, usual), e, k,
            "neither WOLD_NO_MEMORY nor the right result");
    if (k == 1 && kind != USED_WORKSPACE) require(status == WOLD_NO_MEMORY, e, k, "not noticed");
    if (workspace) require(is_right(run(workspace, e, scale), usual), e, k, "wrong afterwards");
    wold_workspace_free(workspace);
    require(held == 0, e, k, "a leak");
    return reached;
}

/* An argument divides the lengths, for builds in which every request is an allocation. */
int main(int argc, char **argv) {
    const int scale = argc > 1 ? atoi(argv[1]) : 1;
    srand(0);
    for (int t = 0; t < LONGEST; t++) {
        whole[t] = (double)rand() / RAND_MAX + (t ? 0.7 * whole[t - 1] : 0);
        gapped[t] = t % 500 == 30 ? NAN : whole[t];
        exog[2 * t] = sin(t);
        exog[2 * t + 1] = cos(2 * t);
        ones[t] = 1;
    }
    failing = 1;
    require(!wold_workspace_new(), &(example){.name = "wold_workspace_new"}, 1, "not NULL");
    failing = 0;
    for (const example *e = EXAMPLES; e < EXAMPLES + sizeof EXAMPLES / sizeof *e; e++) {
        made = 0;
        const wold_status usual = run(NULL, e, scale);
        require(usual == WOLD_OK || usual == WOLD_BOUNDARY, e, 0, wold_status_text(usual));
        memcpy(expected, out, sizeof out);
        printf("%ld %s\n", made, e->name);
        for (int kind = NO_WORKSPACE; kind <= USED_WORKSPACE; kind++) {
            for (long k = 1; fail_at(k, e, scale, kind, usual);) k++;
        }
    }
    return 0;
}
