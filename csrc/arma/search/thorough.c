/* The nested models form a grid, with an axis for each polynomial and one for the mean. They are
 * fitted from the smallest up. Each gets the default search, and then one from each model that is a
 * step below it on some axis, with the new coefficient at 0.
 *
 * A fit therefore depends on the models below it alone, and is the same whether it was asked for or
 * lay on the way to a larger one. By induction, none ends below a model nested in it. */
#include "thorough.h"

#include <math.h>
#include <string.h>

#include "arma/fit.h"
#include "search.h"
#include "tuning.h"

/* The polynomials' axes are ar, ma, then sar and sma of each season. The mean's is the last. */
enum { MOST_AXES = 2 * (1 + WOLD_MAX_SEASONS) + 1 };

/* The best fit of one model. */
typedef struct {
    double loglik; /* -infinity if there is none */
    bool converged;
    double *lags; /* laid out as for the largest model, with 0 for those that this one lacks */
} peak;

typedef struct {
    wold_workspace *workspace;
    wold_data data;
    wold_arima largest;
    int axes, sizes[MOST_AXES];
    int width; /* of a peak's lags */
    peak *peaks;

    wold_arima model; /* the one being fitted, whose coefficients are in `lags` */
    bool include_mean;
    double *lags;
    wold_fit fit;
} grid;

static bool has_estimates(wold_status status) {
    return status == WOLD_OK || status == WOLD_BOUNDARY || status == WOLD_NOT_CONVERGED;
}

static int count_lags(const unsigned char *free, int order) {
    int count = 0;
    for (int k = 0; k < order; k++) count += !free || free[k];
    return count;
}

/* The order that holds the first `count` lags of a list. The list is dropped if they leave none
 * out, so that the model is fitted as it would be if it were asked for by its order. */
static int keep_lags(const unsigned char **free, int count) {
    int order = 0;
    for (int kept = 0; kept < count; order++) kept += !*free || (*free)[order];
    if (order == count) *free = NULL;
    return order;
}

/* Makes the model at this place in the grid the one being fitted. */
static void choose_model(grid *g, int64_t place) {
    int counts[MOST_AXES] = {0};
    for (int axis = 0; axis < g->axes; axis++) {
        counts[axis] = (int)(place % g->sizes[axis]);
        place /= g->sizes[axis];
    }
    wold_arima *model = &g->model;
    model->ar_free = g->largest.ar_free;
    model->ma_free = g->largest.ma_free;
    model->regular.p = keep_lags(&model->ar_free, counts[0]);
    model->regular.q = keep_lags(&model->ma_free, counts[1]);
    for (int s = 0; s < model->season_count; s++) {
        model->seasons[s].arma.p = counts[2 + 2 * s];
        model->seasons[s].arma.q = counts[3 + 2 * s];
    }
    g->include_mean = counts[g->axes - 1];
}

static void load_lags(grid *g, const double *lags) {
    memcpy(g->lags, lags, (size_t)g->width * sizeof *lags);
}

/* Keeps the fit that has just ended with `status`, if it is the higher. */
static void keep_if_higher(grid *g, wold_status status, peak *best) {
    if (!has_estimates(status) || !(g->fit.loglik > best->loglik + NESTED_TOLERANCE)) return;
    best->loglik = g->fit.loglik;
    best->converged = status != WOLD_NOT_CONVERGED;
    memcpy(best->lags, g->lags, (size_t)g->width * sizeof *g->lags);
}

/* A start with a root on the unit circle would be moved well away from it, and lose its height. */
static void ease_off_circle(double *coefficients, int order, int sign) {
    for (double pull = LEAST_START_PULL;
         pull < 1 && !wold_roots_beyond(coefficients, order, sign, 1 + LEAST_START_PULL);
         pull *= 2) {
        for (int k = 0; k < order; k++) coefficients[k] *= pow(1 - pull, k + 1);
    }
}

typedef enum { USUAL_SEARCH, UNGUIDED_SEARCH, NO_SEARCH } effort;

/* Fits the model from its own coefficients. Without a search, they are the estimates and
 * `converged` is taken on trust. */
static wold_status fit_from_lags(grid *g, wold_arima *model, effort how, bool converged,
                                 wold_fit *fit) {
    if (wold_is_cut_short(g->workspace)) return wold_why_cut_short(g->workspace);
    wold_problem problem;
    const wold_status status =
        wold_problem_init(&problem, g->workspace, g->data, model, g->include_mean, 1);
    if (status != WOLD_OK) return status;
    wold_problem_fit_mean(&problem, g->include_mean);
    if (how == UNGUIDED_SEARCH) wold_drop_guide(&problem);
    if (how != NO_SEARCH) {
        for (int f = 0; f < wold_factor_count(model); f++) {
            const wold_arma arma = wold_factor(model, f);
            ease_off_circle(arma.ma, arma.q, WOLD_MA);
        }
        converged = wold_search(&problem, (wold_fit_method){.warm = true}, model);
    }
    return wold_complete_fit(&problem, g->include_mean, converged, model, fit);
}

/* A guide can lead a search downhill, and rounding errors can keep one from starting. So while the
 * nested fit is the higher, the next try is a safer one, and the last takes that fit as it is. */
static wold_status search_from(grid *g, const peak *nested, peak *best) {
    for (effort how = USUAL_SEARCH; how <= NO_SEARCH; how++) {
        load_lags(g, nested->lags);
        const wold_status status = fit_from_lags(g, &g->model, how, false, &g->fit);
        if (status == WOLD_INTERRUPTED || status == WOLD_NO_MEMORY) return status;
        keep_if_higher(g, status, best);
        if (best->loglik >= nested->loglik - NESTED_TOLERANCE) break;
    }
    return WOLD_OK;
}

static wold_status search_from_below(grid *g, int64_t place) {
    wold_status status = WOLD_OK;
    int64_t stride = 1;
    for (int axis = 0; axis < g->axes && status == WOLD_OK; stride *= g->sizes[axis++]) {
        if (place / stride % g->sizes[axis] == 0) continue;
        const peak *nested = &g->peaks[place - stride];
        if (isfinite(nested->loglik)) status = search_from(g, nested, &g->peaks[place]);
    }
    return status;
}

static wold_status fit_nested_model(grid *g, int64_t place) {
    choose_model(g, place);
    memset(g->lags, 0, (size_t)g->width * sizeof *g->lags);
    const wold_status status = wold_arima_fit(
        g->workspace, g->data, (wold_fit_method){g->include_mean}, &g->model, &g->fit);
    if (status == WOLD_INTERRUPTED || status == WOLD_NO_MEMORY) return status;
    keep_if_higher(g, status, &g->peaks[place]);
    return search_from_below(g, place);
}

/* Sets the axes, and returns how many models there are. */
static int64_t measure_grid(grid *g, bool include_mean) {
    for (int f = 0; f < wold_factor_count(&g->largest); f++) {
        const wold_arma arma = wold_factor(&g->largest, f);
        g->sizes[g->axes++] = 1 + count_lags(f == 0 ? g->largest.ar_free : NULL, arma.p);
        g->sizes[g->axes++] = 1 + count_lags(f == 0 ? g->largest.ma_free : NULL, arma.q);
        g->width += arma.p + arma.q;
    }
    g->sizes[g->axes++] = 1 + include_mean;
    double count = 1;
    for (int axis = 0; axis < g->axes; axis++) count *= g->sizes[axis];
    return (int64_t)fmin(count, 0x1p48); /* no memory holds more, and this cannot overflow */
}

/* Failure shows in the arena. */
static void allocate(grid *g, int64_t count, wold_arena *arena) {
    const int linear = 1 + g->largest.regressors;
    g->model = g->largest;
    g->model.beta = wold_take_doubles(arena, linear);
    g->fit.errors = wold_take_doubles(arena, linear);
    g->fit.correlations = wold_take_doubles(arena, linear * linear);
    g->lags = wold_take_doubles(arena, g->width + 1);
    g->peaks = wold_take(arena, count, sizeof *g->peaks);
    double *lags = wold_take(arena, count, (size_t)(g->width + 1) * sizeof *lags);
    if (arena->failed) return;
    for (int64_t place = 0; place < count; place++)
        g->peaks[place] = (peak){-INFINITY, .lags = lags + place * g->width};
    double *next = g->lags;
    for (int f = 0; f < wold_factor_count(&g->model); f++) {
        wold_arma *arma = f == 0 ? &g->model.regular : &g->model.seasons[f - 1].arma;
        arma->ar = next;
        arma->ma = next + arma->p;
        next += arma->p + arma->q;
    }
}

/* The default search comes first, since it finds out whether the series can be fitted at all. Its
 * result stands unless another is higher. */
static wold_status fit_grid(grid *g, int64_t count, wold_fit_method method, wold_arima *model,
                            wold_fit *fit) {
    peak *top = &g->peaks[count - 1];
    g->include_mean = method.include_mean;
    if (method.warm) wold_copy_lags(&g->model, model);
    const wold_status by_default =
        wold_arima_fit(g->workspace, g->data, (wold_fit_method){method.include_mean}, model, fit);
    if (!has_estimates(by_default)) return by_default;
    top->loglik = fit->loglik;

    wold_status status = WOLD_OK;
    if (method.warm) {
        status = fit_from_lags(g, &g->model, USUAL_SEARCH, false, &g->fit);
        if (status == WOLD_INTERRUPTED || status == WOLD_NO_MEMORY) return status;
        keep_if_higher(g, status, top);
    }
    for (int64_t place = 0; place < count - 1; place++) {
        status = fit_nested_model(g, place);
        if (status != WOLD_OK) return status;
    }
    choose_model(g, count - 1);
    status = search_from_below(g, count - 1);
    if (status != WOLD_OK) return status;
    if (top->loglik == fit->loglik) return by_default;

    load_lags(g, top->lags);
    wold_copy_lags(model, &g->model);
    return fit_from_lags(g, model, NO_SEARCH, top->converged, fit);
}

wold_status wold_fit_thoroughly(wold_workspace *workspace, wold_data data, wold_fit_method method,
                                wold_arima *model, wold_fit *fit) {
    grid g = {workspace, data, *model};
    const int64_t count = measure_grid(&g, method.include_mean);
    wold_arena memory = {0}; /* each fit resets the workspace's */
    allocate(&g, count, &memory);
    const wold_status status =
        memory.failed ? WOLD_NO_MEMORY : fit_grid(&g, count, method, model, fit);
    wold_arena_free(&memory);
    return status;
}
