#include "cases.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>

#define ANY_OF(r, choices) (choices)[byte(r) % (sizeof(choices) / sizeof *(choices))]

static int byte(reader *r) { return r->next < r->end ? *r->next++ : 0; }
static bool one_in(reader *r, int odds) { return byte(r) % odds == odds - 1; }
static double fraction(reader *r) { return (int8_t)byte(r) / 128.0; }

static int64_t up_to(reader *r, int64_t most) {
    int64_t bits = 0;
    for (int64_t left = most; left > 0; left >>= 8) bits = bits << 8 | byte(r);
    return bits % (most + 1);
}

static double extreme(reader *r) {
    static const double values[] = {0,     1,     1 - 1e-16, 1 + 1e-15, 1e-8,     1e8,
                                    1e-99, 1e99,  1e-154,    1e154,     1e-300,   1e300,
                                    NAN,   1e306, DBL_MAX,   DBL_MIN,   4.9e-324, INFINITY};
    const double sign = one_in(r, 2) ? -1 : 1;
    return sign * ANY_OF(r, values);
}

static double number(reader *r, double usual) { return one_in(r, 16) ? extreme(r) : usual; }

/* Uniform on (-1, 1). */
static double noise(uint64_t *state) {
    *state = *state * 6364136223846793005u + 1442695040888963407u;
    return (double)(*state >> 11) * 0x1p-52 - 1;
}

array new_array(int64_t count) {
    if (count <= 0 || count > WOLD_MAX_STEPS) return (array){NULL, 0};
    array values = {malloc((size_t)count * sizeof(double)), count};
    for (int64_t i = 0; i < count; i++) values.at[i] = NAN;
    return values;
}

static int64_t read_size(reader *r, int64_t usual, int64_t large) {
    const int kind = byte(r);
    return kind < 128 ? kind % (usual + 1) : up_to(r, kind < 250 ? usual : large);
}

/* Its roots are outside the unit circle, often barely, unless a coefficient is then replaced. */
static array read_polynomial(reader *r, int64_t order, int sign) {
    array a = new_array(order);
    for (int64_t k = 0; k < order; k++) {
        double partial = k < 8 || k == order - 1 ? fraction(r) : 0;
        if (k < 8 && one_in(r, 8)) partial = copysign(1 - ldexp(1, -(byte(r) % 56)), partial);
        for (int64_t i = 0; partial != 0 && 2 * i < k; i++) {
            const double low = a.at[i], high = a.at[k - 1 - i];
            a.at[i] = low + sign * partial * high;
            a.at[k - 1 - i] = high + sign * partial * low;
        }
        a.at[k] = partial;
    }
    if (order > 0 && one_in(r, 8)) {
        const int64_t k = up_to(r, order - 1);
        a.at[k] = one_in(r, 2) ? extreme(r) : 4 * fraction(r);
    }
    return a;
}

static void read_more_seasons(reader *r, call *c) {
    c->model.more_season_count = one_in(r, 3) ? 1 + one_in(r, 4) : 0;
    for (int s = 0; s < c->model.more_season_count; s++) {
        wold_season *season = &c->seasons[s];
        season->P = read_size(r, 1, WOLD_MAX_SEASONAL_ORDER);
        season->Q = read_size(r, 1, WOLD_MAX_SEASONAL_ORDER);
        season->D = c->automatic && one_in(r, 2) ? WOLD_CHOOSE : read_size(r, 1, 2);
        season->period = one_in(r, 2) ? c->model.period * (2 + byte(r) % 6) : 2 + byte(r) % 40;
        season->sar = (c->more_sar[s] = read_polynomial(r, season->P, -1)).at;
        season->sma = (c->more_sma[s] = read_polynomial(r, season->Q, 1)).at;
    }
}

static void read_model(reader *r, call *c) {
    wold_model *m = &c->model;
    m->p = read_size(r, 4, one_in(r, 8) ? WOLD_MAX_ORDER : 16);
    m->q = read_size(r, 4, one_in(r, 8) ? WOLD_MAX_ORDER : 16);
    m->d = one_in(r, 2) ? read_size(r, 2, WOLD_MAX_DIFFERENCES) : 0;
    if (one_in(r, 3)) {
        m->P = read_size(r, 2, WOLD_MAX_SEASONAL_ORDER);
        m->Q = read_size(r, 2, WOLD_MAX_SEASONAL_ORDER);
        m->D = read_size(r, 1, WOLD_MAX_SEASONAL_DIFFERENCES);
        m->period = 2 + read_size(r, 10, one_in(r, 16) ? WOLD_MAX_SEASONAL_LAG : 400);
        if (c->automatic && !one_in(r, 4)) m->D = WOLD_CHOOSE;
        read_more_seasons(r, c);
    }
    if (c->automatic && !one_in(r, 4)) m->d = WOLD_CHOOSE;
    m->regressors = one_in(r, 4) ? read_size(r, 3, 40) : 0;
    m->ar = (c->ar = read_polynomial(r, m->p, -1)).at;
    m->ma = (c->ma = read_polynomial(r, m->q, 1)).at;
    m->sar = (c->sar = read_polynomial(r, m->P, -1)).at;
    m->sma = (c->sma = read_polynomial(r, m->Q, 1)).at;
    m->beta = (c->beta = new_array(m->regressors)).at;
    for (int64_t k = 0; k < m->regressors; k++) m->beta[k] = number(r, fraction(r));
    m->mean = number(r, fraction(r));
    m->sigma2 = number(r, 1);
    c->options.mean = byte(r) % 3;
    c->options.search = one_in(r, 16) ? WOLD_SEARCH_THOROUGH : byte(r) % 2;
    c->auto_options.criterion = byte(r) % 3;
}

/* An ARMA(2, 1) series with a line and a wave, any of which may be absent. */
static void read_column(reader *r, double *x, int64_t n, int64_t stride) {
    const int parts = byte(r);
    uint64_t state = (uint64_t)byte(r);
    const array ar = read_polynomial(r, 2, -1);
    const double ma = fraction(r);
    const double size = parts & 1 && parts & 2 ? 0 : number(r, 1);
    const double slope = parts & 4 ? fraction(r) : 0;
    const double angle = parts & 8 ? 3.2 * fraction(r) : 0;
    const double level = number(r, fraction(r));
    const double unit = number(r, 1);
    double last = 0, before = 0, last_shock = 0;
    for (int64_t t = 0; t < n; t++) {
        const double shock = size * noise(&state);
        const double now = ar.at[0] * last + ar.at[1] * before + shock + ma * last_shock;
        before = last;
        last = now;
        last_shock = shock;
        x[t * stride] = unit * (now + level + slope * (double)t + sin(angle * (double)t));
    }
    free(ar.at);
    for (int runs = n > 0 && parts > 224 ? parts % 4 : 0; runs > 0; runs--) {
        const double value = one_in(r, 2) ? extreme(r) : fraction(r);
        int64_t t = up_to(r, n - 1);
        for (int left = 1 + byte(r) % 8; left > 0 && t < n; left--) x[t++ * stride] = value;
    }
}

/* Runs, regular gaps and padding. */
static void read_gaps(reader *r, array x) {
    for (int runs = x.count > 0 && one_in(r, 3) ? 1 + byte(r) % 4 : 0; runs > 0; runs--) {
        int64_t t = up_to(r, one_in(r, 3) && x.count > 16 ? 16 : x.count - 1);
        const int64_t step = one_in(r, 2) ? 1 + byte(r) % 16 : 1;
        for (int64_t left = 1 + read_size(r, 12, 500); left > 0 && t < x.count; left--, t += step)
            x.at[t] = NAN;
    }
}

static array read_regressors(reader *r, int64_t n, int64_t regressors) {
    array exog = new_array(n * regressors);
    for (int64_t k = 0; n > 0 && k < regressors; k++) read_column(r, exog.at + k, n, regressors);
    return exog;
}

/* Those of a short series, so that they are positive semi-definite but for rounding. */
static void make_autocovariances(array x) {
    const int64_t n = x.count < 64 ? x.count : 64;
    double sums[64] = {0};
    for (int64_t k = 0; k < n; k++) {
        for (int64_t t = k; t < n; t++) sums[k] += x.at[t] * x.at[t - k];
    }
    for (int64_t k = 0; k < x.count; k++) x.at[k] = k < n ? sums[k] : 0;
}

/* Something that must be refused before any array is touched. */
static void read_mistake(reader *r, call *c) {
    static const int64_t sizes[] = {-1, INT64_MIN, INT64_MAX, INT64_C(1) << 32};
    wold_model *m = &c->model;
    int64_t *const fields[] = {&m->size,
                               &m->p,
                               &m->d,
                               &m->q,
                               &m->P,
                               &m->D,
                               &m->Q,
                               &m->period,
                               &m->regressors,
                               &c->reach,
                               &c->options.size,
                               &c->options.mean,
                               &m->more_season_count,
                               &c->seasons[0].D,
                               &c->seasons[0].period,
                               &c->auto_options.size,
                               &c->auto_options.criterion};
    double **const arrays[] = {&m->ar, &m->ma, &m->sar, &m->sma, &m->beta};
    int64_t *field = ANY_OF(r, fields);
    if (one_in(r, 4)) *ANY_OF(r, arrays) = NULL;
    else if (one_in(r, 8)) {
        free(c->x.at);
        c->x = new_array(-1);
    } else if (one_in(r, 8)) c->n = -3;
    else *field = ANY_OF(r, sizes);
}

call read_call(reader *r) {
    static const int functions[] = {
        FIT,      FIT,   FIT,      INNOVATIONS, INNOVATIONS, LOGLIK, LOGLIK, FORECAST,
        FORECAST, ACOVF, LEVINSON, PERIODOGRAM, FIT,         ERRORS, BATCH,  BATCH};
    call c = {ANY_OF(r, functions), .model = wold_default_model(),
              .options = wold_default_fit_options(), .auto_options = wold_default_auto_options()};
    c.automatic = c.function >= FIT && one_in(r, 3);
    c.omit = one_in(r, 4) ? byte(r) : 0;
    c.repeat = one_in(r, 4);
    c.patience = one_in(r, 32) ? 1 : one_in(r, 3) ? exp2(-4 - byte(r) / 20.0) : 1.0 / 16;
    c.n = one_in(r, 6) ? up_to(r, 6000) : read_size(r, 120, 600);
    c.reach = read_size(r, 40, 6000);
    if (c.function >= INNOVATIONS) read_model(r, &c);
    c.x = new_array(c.n);
    read_column(r, c.x.at, c.n, 1);
    if (c.function == LEVINSON && !one_in(r, 4)) make_autocovariances(c.x);
    read_gaps(r, c.x);
    c.exog = read_regressors(r, c.n, c.model.regressors);
    if (c.function == FORECAST) c.future = read_regressors(r, c.reach, c.model.regressors);
    if (c.function == BATCH) {
        c.future = read_regressors(r, BATCH_SERIES * c.reach, c.model.regressors);
        for (int i = 1; i < BATCH_SERIES; i++)
            c.offsets[i] = c.offsets[i - 1] + up_to(r, c.n - c.offsets[i - 1]);
        c.offsets[BATCH_SERIES] = c.n;
    }
    if (one_in(r, 32)) read_mistake(r, &c);
    return c;
}
