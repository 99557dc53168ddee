/* The search is over angles whose sines are the partial autocorrelations. In them the information
 * is close to n times the identity, and a peak on the unit circle, which is common when an AR root
 * can cancel an MA root, is as smooth as any other. */
#include "likelihood.h"

#include <math.h>
#include <string.h>

#include "arma/polynomial.h"
#include "base/algebra.h"
#include "base/bfgs.h"

#define LARGEST_PARTIAL (1 - 1e-8)
#define DIFFERENCE 1e-6 /* in an angle */
#define LONGEST_STEP 0.3
#define TOLERANCE 1e-10 /* in the log-likelihood */
#define ROUGH_TOLERANCE 1e-4
enum { MOST_STEPS = 200 };

wold_fixed_ma_likelihood wold_fixed_ma_likelihood_new(wold_workspace *workspace,
                                                      wold_fixed_ma model, wold_summary summary,
                                                      double mean) {
    wold_arena *arena = &workspace->arena;
    const int p = model.p + 1, q = model.q + 1; /* so that no request is for nothing */
    wold_fixed_ma_likelihood l = {workspace, model, summary, mean};
    l.pacf = wold_take_doubles(arena, p);
    l.ar = wold_take_doubles(arena, p);
    l.paths = wold_take_doubles(arena, (p + q) * p);
    l.psi = wold_take_doubles(arena, q);
    l.of_state = wold_take_doubles(arena, p * p);
    l.of_shocks = wold_take_doubles(arena, p * q);
    l.cov = wold_take_doubles(arena, p * p);
    l.errors = wold_take_doubles(arena, 4 * p);
    l.combined = wold_take_doubles(arena, 3 * q);
    l.angles = wold_take_doubles(arena, p);
    l.inverse = wold_take_doubles(arena, p * p);
    l.search_scratch = wold_take_doubles(arena, WOLD_BFGS_SCRATCH * p);
    return l;
}

/* Sets ar, and y in terms of p earlier draws and of the q common shocks. y is theta(B) u, with u
 * autoregressive; row t of `paths` is u[t] in terms of the draws. Filtering u's factor, and not its
 * covariance, keeps twice the digits when an AR root nearly cancels an MA root. */
static void load_last_values(wold_fixed_ma_likelihood *l) {
    const int p = l->model.p, q = l->model.q;
    const double *ma = l->model.ma;
    memset(l->paths, 0, (size_t)((p + q) * p) * sizeof(double));
    double precision = 1;
    for (int t = p - 1; t >= 0; t--) {
        precision *= (1 - l->pacf[t]) * (1 + l->pacf[t]);
        l->paths[t * p + t] = 1 / sqrt(precision);
    }
    for (int t = 0; t < p + q; t++) {
        double *row = l->paths + t * p;
        for (int k = 1; k <= t && k <= p; k++) {
            wold_add_scaled(row, l->ar[k - 1], row - k * p, t - k < p ? t - k + 1 : p);
        }
        if (t < p) wold_step_up(l->ar, t, l->pacf[t]);
    }
    memcpy(l->of_state, l->paths + q * p, (size_t)(p * p) * sizeof(double));
    for (int lag = 1; lag <= q; lag++) {
        if (ma[lag - 1] == 0) continue;
        wold_add_scaled(l->of_state, ma[lag - 1], l->paths + (q - lag) * p, p * p);
    }
    for (int j = 0; j < q; j++) {
        l->psi[j] = j ? ma[j - 1] : 1;
        for (int k = 1; k <= j && k <= p; k++) l->psi[j] += l->ar[k - 1] * l->psi[j - k];
    }
    for (int i = 0; i < p; i++) {
        for (int k = 0; k < q; k++) {
            const int lag = q + i - p - k;
            l->of_shocks[i * q + k] = lag >= 0 ? l->psi[lag] : 0;
        }
    }
}

/* For `count` rows of p + 2 columns, combines those of the series, and that of a constant 1. */
static void combine(const wold_fixed_ma_likelihood *l, const double *rows, int count, double at_one,
                    double *of_series, double *of_one) {
    const int p = l->model.p;
    for (int i = 0; i < count; i++, rows += p + 2) {
        of_series[i] = rows[0] - wold_dot(rows + 1, l->ar, p);
        of_one[i] = rows[p + 1] * at_one;
    }
}

/* Sets the standardised errors of y given w, for the series and for a constant 1. Returns the log
 * determinant of their covariance, which is not finite if that is singular. */
static double predict_last_values(wold_fixed_ma_likelihood *l, double at_one, double *of_series,
                                  double *of_one) {
    const int p = l->model.p, q = l->model.q;
    double *shocks = l->combined, *shocks_of_one = shocks + q, *uncertain = shocks_of_one + q;
    combine(l, l->summary.shocks, q, at_one, shocks, shocks_of_one);
    for (int i = 0; i < p; i++) {
        const double *loadings = l->of_shocks + i * q;
        of_series[i] = l->summary.last_values[i] - wold_dot(loadings, shocks, q);
        of_one[i] = 1 - wold_dot(loadings, shocks_of_one, q);
        for (int k = 0; k < q; k++)
            uncertain[k] = wold_dot(l->summary.shock_cov + k * q, loadings, q);
        for (int j = 0; j <= i; j++) {
            const int draws = j + q < p ? j + q + 1 : p;
            l->cov[i * p + j] = wold_dot(l->of_state + i * p, l->of_state + j * p, draws) +
                                wold_dot(uncertain, l->of_shocks + j * q, q);
        }
    }
    wold_cholesky(l->cov, p, p, 0);
    wold_solve_lower(l->cov, p, p, of_series);
    wold_solve_lower(l->cov, p, p, of_one);
    double log_root = 0, product = 1;
    for (int i = 0; i < p; i++) {
        product *= l->cov[i * p + i];
        if (i == p - 1 || product > 1e100) {
            log_root += product > 0 ? log(product) : NAN;
            product = 1;
        }
    }
    return 2 * log_root;
}

static wold_fixed_ma_terms evaluate(wold_fixed_ma_likelihood *l) {
    const int p = l->model.p, q = l->model.q, count = 2 * p + 2;
    double *of_series = l->errors, *of_one = of_series + count;
    wold_report_work(l->workspace, 100 + (double)p * (p + q) * (p + q));
    double at_one = 1;
    for (int k = 0; k < p; k++) at_one *= 1 - l->pacf[k];
    load_last_values(l);
    wold_fixed_ma_terms terms = {0, *l->summary.log_det, l->mean};
    terms.log_det += predict_last_values(l, at_one, of_series, of_one);
    combine(l, l->summary.root, p + 2, at_one, of_series + p, of_one + p);
    if (isnan(terms.mean)) {
        terms.mean = wold_dot(of_series, of_one, count) / wold_dot(of_one, of_one, count);
    }
    wold_add_scaled(of_series, -terms.mean, of_one, count);
    terms.squares = wold_dot(of_series, of_series, count);
    return terms;
}

static double cost_of_pacf(wold_fixed_ma_likelihood *l) {
    const wold_fixed_ma_terms terms = evaluate(l);
    return (l->summary.n * log(terms.squares) + terms.log_det) / 2;
}

static double cost_at(void *context, const double *angles) {
    wold_fixed_ma_likelihood *l = context;
    for (int k = 0; k < l->model.p; k++) l->pacf[k] = LARGEST_PARTIAL * sin(angles[k]);
    return cost_of_pacf(l);
}

/* By central differences, or in a rough search by forward ones. */
static void gradient_at(void *context, const double *angles, double cost, double *gradient) {
    wold_fixed_ma_likelihood *l = context;
    for (int k = 0; k < l->model.p; k++) {
        const double partial = l->pacf[k];
        l->pacf[k] = LARGEST_PARTIAL * sin(angles[k] + DIFFERENCE);
        const double ahead = cost_of_pacf(l);
        if (l->rough) {
            gradient[k] = (ahead - cost) / DIFFERENCE;
        } else {
            l->pacf[k] = LARGEST_PARTIAL * sin(angles[k] - DIFFERENCE);
            gradient[k] = (ahead - cost_of_pacf(l)) / (2 * DIFFERENCE);
        }
        l->pacf[k] = partial;
    }
}

/* Sets the angles that minimise the sum of squares of w alone, kept off the unit circle. */
static void choose_start(wold_fixed_ma_likelihood *l) {
    const int p = l->model.p, side = p + 2;
    const double *root = l->summary.root;
    double *means = l->errors, *row = means + p + 1, *products = l->cov, *ar = l->ar;
    double constant_squares = 0;
    memset(means, 0, (size_t)(p + 1) * sizeof *means);
    for (int k = 0; k < side; k++) {
        const double constant = root[k * side + p + 1];
        wold_add_scaled(means, constant, root + k * side, p + 1);
        constant_squares += constant * constant;
    }
    for (int j = 0; j <= p; j++) means[j] = isnan(l->mean) ? means[j] / constant_squares : l->mean;

    double trace = 0;
    memset(products, 0, (size_t)(p * p) * sizeof *products);
    memset(ar, 0, (size_t)p * sizeof *ar);
    for (int k = 0; k < side; k++) {
        for (int j = 0; j <= p; j++)
            row[j] = root[k * side + j] - means[j] * root[k * side + p + 1];
        trace += wold_dot(row, row, p + 1);
        wold_add_scaled(ar, row[0], row + 1, p);
        for (int i = 0; i < p; i++) wold_add_scaled(products + i * p, row[i + 1], row + 1, i + 1);
    }
    for (int i = 0; i < p; i++) products[i * p + i] += 1e-13 * trace;
    wold_cholesky(products, p, p, 0);
    wold_solve_lower(products, p, p, ar);
    wold_solve_upper(products, p, p, ar);

    const double largest = 1 - 0.5 / l->summary.n;
    for (int k = p - 1; k >= 0; k--) {
        const double partial = fmax(-largest, fmin(ar[k], largest));
        l->angles[k] = asin(partial);
        for (int j = 0; j < k; j++) row[j] = ar[j] + partial * ar[k - 1 - j];
        for (int j = 0; j < k; j++) ar[j] = row[j] / ((1 - partial) * (1 + partial));
    }
}

bool wold_fixed_ma_search(wold_fixed_ma_likelihood *l, double low_enough, double *cost) {
    const int p = l->model.p;
    choose_start(l);
    for (int i = 0; i < p; i++) {
        for (int j = 0; j < p; j++) l->inverse[i * p + j] = i == j ? 1 / l->summary.n : 0;
    }
    const wold_bfgs problem = {p,
                               cost_at,
                               gradient_at,
                               l,
                               .tolerance = l->rough ? ROUGH_TOLERANCE : TOLERANCE,
                               .low_enough = low_enough,
                               .longest_step = LONGEST_STEP,
                               .most_steps = MOST_STEPS,
                               .scratch = l->search_scratch};
    return wold_bfgs_minimise(l->workspace, &problem, l->angles, l->inverse, cost);
}

wold_status wold_fixed_ma_evaluate(wold_workspace *workspace, wold_fixed_ma model,
                                   wold_summary summary, bool maximise, double *pacf,
                                   wold_fixed_ma_terms *terms) {
    wold_arena_reset(&workspace->arena);
    wold_fixed_ma_likelihood l =
        wold_fixed_ma_likelihood_new(workspace, model, summary, terms->mean);
    if (workspace->arena.failed) return WOLD_NO_MEMORY;
    double cost;
    const bool converged = !maximise || wold_fixed_ma_search(&l, -INFINITY, &cost);
    for (int k = 0; k < model.p; k++) {
        if (maximise) pacf[k] = LARGEST_PARTIAL * sin(l.angles[k]);
        l.pacf[k] = pacf[k];
    }
    *terms = evaluate(&l);
    return wold_unless_cut_short(workspace, converged ? WOLD_OK : WOLD_NOT_CONVERGED);
}
