/* In state form, x[t] - mean = s[t][0 .. q) + e[t] and s[t + 1] = T s[t] + K e[t]. T is the AR
 * companion matrix, K stacks A + M, and F is the companion matrix of -M. The first state s has the
 * covariance P = T P T' + K Sigma K', and is independent of the innovations, which are
 *     e = e0 - C mean - H s.
 * Here e0 are the errors of the recursion from zeros, C are those of a constant 1 in each series,
 * and the columns of H are the impulse response h of 1 / M(B), delayed by 0 to blocks - 1 steps.
 * With products over time weighted by 1 / Sigma, integrating s out gives
 *     G = H'H,   N = (I + G P)^-1,   u = N H'(e0 - C mean),   E s = P u,   cov s = V = P N,
 *     deviance = n log det Sigma - log det N + e'e + u'P u,   with e taken at E s.
 * P may be singular, and is never inverted.
 *
 * The gradient of the terms in e is their expectation given the data (Fisher's identity), by one
 * backward recursion for e and one for each column of h. That in P is N G - u u', which the adjoint
 * Lyapunov equation carries back to T, K and Sigma. */
#include "varma_likelihood.h"

#include <math.h>
#include <string.h>

#include "base/algebra.h"
#include "base/matrix.h"

static void clear(double *values, int64_t count) {
    memset(values, 0, (size_t)count * sizeof *values);
}

bool wold_varma_init(wold_varma_likelihood *v, wold_workspace *workspace,
                     const wold_varma_sample *sample) {
    const int q = sample->q, count = sample->ar_count + sample->ma_count;
    *v = (wold_varma_likelihood){workspace, *sample, .blocks = 1, .width = q * count};
    for (int k = 0; k < count; k++) {
        if (sample->lags[k] > v->blocks) v->blocks = (int)sample->lags[k];
    }
    const int64_t r = v->r = q * v->blocks, path = q * sample->n;
    wold_arena *arena = &workspace->arena;
    double **squares[] = {&v->sigma,      &v->precision,  &v->transition, &v->feedback,
                          &v->gain,       &v->prior,      &v->gram,       &v->shrinkage,
                          &v->posterior,  &v->memory,     &v->squares[0], &v->squares[1],
                          &v->squares[2], &v->sigma_slope};
    for (size_t k = 0; k < sizeof squares / sizeof *squares; k++) {
        *squares[k] = wold_take_doubles(arena, r * r);
    }
    v->mean = wold_take_doubles(arena, q);
    v->u = wold_take_doubles(arena, r);
    v->start = wold_take_doubles(arena, r);
    v->centred = wold_take_doubles(arena, path);
    v->errors = wold_take_doubles(arena, path);
    v->impulses = wold_take_doubles(arena, q * path);
    v->levels = wold_take_doubles(arena, q * path);
    v->paths[0] = wold_take_doubles(arena, path);
    v->paths[1] = wold_take_doubles(arena, path);
    v->lyapunov = wold_take_doubles(arena, 3 * r * r);
    v->cross = wold_take_doubles(arena, (q + 1) * r);
    v->normal = wold_take_doubles(arena, (q + 1) * q);
    return !arena->failed;
}

/* wold_dot, with four sums so that no addition waits for the last. */
static double long_dot(const double *a, const double *b, int64_t n) {
    double sums[4] = {0};
    int64_t t = 0;
    for (; t + 4 <= n; t += 4) {
        sums[0] += a[t] * b[t];
        sums[1] += a[t + 1] * b[t + 1];
        sums[2] += a[t + 2] * b[t + 2];
        sums[3] += a[t + 3] * b[t + 3];
    }
    return sums[0] + sums[1] + sums[2] + sums[3] + wold_dot(a + t, b + t, n - t);
}

static double *path_at(const wold_varma_likelihood *v, double *paths, int index) {
    return paths + (int64_t)index * v->sample.q * v->sample.n;
}

/* The sum over `length` times of a[t]' b[t]. */
static double path_dot(wold_varma_likelihood *v, const double *a, const double *b, int64_t length) {
    const int64_t n = v->sample.n;
    double sum = 0;
    if (wold_report_work(v->workspace, (double)length * v->sample.q)) return NAN;
    for (int i = 0; i < v->sample.q; i++) sum += long_dot(a + i * n, b + i * n, length);
    return sum;
}

/* to[t] += scale matrix from[t], for a q by q matrix whose rows are `stride` apart. */
static void add_mixed(wold_varma_likelihood *v, double *to, double scale, const double *matrix,
                      int stride, const double *from, int64_t length) {
    const int q = v->sample.q;
    const int64_t n = v->sample.n;
    for (int i = 0; i < q && !wold_report_work(v->workspace, (double)length * q); i++) {
        for (int j = 0; j < q; j++) {
            wold_add_scaled(to + i * n, scale * matrix[i * stride + j], from + j * n, length);
        }
    }
}

/* matrix += scale times the sum of a[t] b[t]'. */
static void add_outer(wold_varma_likelihood *v, double *matrix, int stride, double scale,
                      const double *a, const double *b, int64_t length) {
    const int q = v->sample.q;
    const int64_t n = v->sample.n;
    for (int i = 0; i < q && !wold_report_work(v->workspace, (double)length * q); i++) {
        for (int j = 0; j < q; j++) {
            matrix[i * stride + j] += scale * long_dot(a + i * n, b + j * n, length);
        }
    }
}

static void clear_path(const wold_varma_likelihood *v, double *path, int64_t length) {
    for (int i = 0; i < v->sample.q; i++) clear(path + i * v->sample.n, length);
}

/* Returns the path times 1 / Sigma, in paths[0]. */
static double *weigh(wold_varma_likelihood *v, const double *path, int64_t length) {
    clear_path(v, v->paths[0], length);
    add_mixed(v, v->paths[0], 1, v->precision, v->sample.q, path, length);
    return v->paths[0];
}

/* Applies 1 / M(B) in place, or else its adjoint, which runs backwards with M transposed. */
static void divide_by_ma(wold_varma_likelihood *v, double *path, int64_t length, bool adjoint) {
    const int q = v->sample.q, first = v->sample.ar_count, end = first + v->sample.ma_count;
    const int row_step = adjoint ? 1 : v->width, column_step = adjoint ? v->width : 1;
    const int64_t n = v->sample.n, direction = adjoint ? -1 : 1;
    double *now = adjoint ? path + length - 1 : path;
    for (int64_t step = 0; step < length; step++, now += direction) {
        if (step % 256 == 0 && wold_report_work(v->workspace, 256.0 * q * v->width)) return;
        for (int k = first; k < end && v->sample.lags[k] <= step; k++) {
            const double *before = now - direction * v->sample.lags[k];
            for (int i = 0; i < q; i++) {
                const double *row = v->point + k * q + i * row_step;
                double sum = 0;
                for (int j = 0; j < q; j++) sum += row[j * column_step] * before[j * n];
                now[i * n] -= sum;
            }
        }
    }
}

/* Sets `errors` to A(B) x, with zeros before the data. */
static void apply_ar(wold_varma_likelihood *v, const double *x) {
    const int64_t n = v->sample.n;
    memcpy(v->errors, x, (size_t)(v->sample.q * n) * sizeof *x);
    for (int k = 0; k < v->sample.ar_count; k++) {
        const int64_t lag = v->sample.lags[k];
        add_mixed(v, v->errors + lag, -1, v->point + k * v->sample.q, v->width, x, n - lag);
    }
}

/* Sets Sigma and its inverse. Returns log det Sigma. */
static double read_sigma(wold_varma_likelihood *v) {
    const int q = v->sample.q;
    const double *root = v->point + q * v->width;
    double log_det = 0;
    wold_set_identity(q, v->precision);
    for (int i = 0; i < q; i++) {
        log_det += 2 * log(root[i * q + i]);
        for (int j = 0; j < q; j++) v->sigma[i * q + j] = wold_dot(root + i * q, root + j * q, q);
        wold_solve_lower(root, q, q, v->precision + i * q);
        wold_solve_upper(root, q, q, v->precision + i * q);
    }
    return log_det;
}

/* Where entry (i, 0) of the k-th lag's matrix lies in a companion matrix. */
static int companion_row(const wold_varma_likelihood *v, int k, int i) {
    return (((int)v->sample.lags[k] - 1) * v->sample.q + i) * v->r;
}

/* Sets T, F, K, P, X and the span. False unless the model is stationary and invertible. */
static bool read_state_form(wold_varma_likelihood *v) {
    const int q = v->sample.q, r = v->r;
    clear(v->transition, r * r);
    clear(v->feedback, r * r);
    clear(v->gain, r * r);
    for (int i = q; i < r; i++) v->transition[(i - q) * r + i] = v->feedback[(i - q) * r + i] = 1;
    for (int k = 0; k < v->sample.ar_count + v->sample.ma_count; k++) {
        for (int i = 0; i < q; i++) {
            const double *row = v->point + i * v->width + k * q;
            const int at = companion_row(v, k, i);
            wold_add_scaled(v->gain + at, 1, row, q);
            if (k < v->sample.ar_count) wold_add_scaled(v->transition + at, 1, row, q);
            else wold_add_scaled(v->feedback + at, -1, row, q);
        }
    }
    wold_set_identity(r, v->memory);
    const int64_t terms = wold_solve_lyapunov(v->workspace, r, v->feedback, v->memory, v->lyapunov);
    if (!terms) return false;
    /* Twice the terms square what is left of h, which takes it below rounding. */
    v->span = 2 * terms + v->blocks < v->sample.n ? 2 * terms + v->blocks : v->sample.n;

    for (int a = 0; a < r; a++) {
        for (int j = 0; j < q; j++) v->u[j] = wold_dot(v->gain + a * r, v->sigma + j * q, q);
        for (int b = 0; b < r; b++) v->prior[a * r + b] = wold_dot(v->u, v->gain + b * r, q);
    }
    return wold_solve_lyapunov(v->workspace, r, v->transition, v->prior, v->lyapunov) != 0;
}

/* Sets h and C over the span. */
static void find_responses(wold_varma_likelihood *v) {
    const int q = v->sample.q;
    const int64_t n = v->sample.n;
    for (int c = 0; c < q; c++) {
        double *impulse = path_at(v, v->impulses, c), *level = path_at(v, v->levels, c);
        clear_path(v, impulse, v->span);
        impulse[c * n] = 1;
        divide_by_ma(v, impulse, v->span, false);
        for (int i = 0; i < q; i++) {
            double *row = level + i * n;
            for (int64_t t = 0; t < v->span; t++) row[t] = i == c;
            for (int k = 0; k < v->sample.ar_count; k++) {
                const double coefficient = v->point[i * v->width + k * q + c];
                for (int64_t t = v->sample.lags[k]; t < v->span; t++) row[t] -= coefficient;
            }
        }
        divide_by_ma(v, level, v->span, false);
    }
}

/* Column a of H, times a path that is weighted already and begins at the time `delay`. */
static double dot_with_column(wold_varma_likelihood *v, int a, const double *weighted, int delay) {
    const int own = a / v->sample.q, from = own > delay ? own : delay;
    const double *impulse = path_at(v, v->impulses, a % v->sample.q);
    return path_dot(v, impulse + from - own, weighted + from - delay, v->span - from);
}

/* Sets G, N and V. Returns -log det N. */
static double condition_start(wold_varma_likelihood *v) {
    const int q = v->sample.q, r = v->r;
    for (int c = 0; c < q; c++) {
        const double *weighted = weigh(v, path_at(v, v->impulses, c), v->span);
        for (int b = c; b < r; b += q) {
            for (int a = 0; a <= b; a++) {
                v->gram[a * r + b] = v->gram[b * r + a] = dot_with_column(v, a, weighted, b / q);
            }
        }
    }
    double *system = v->squares[0];
    wold_multiply(v->workspace, r, v->gram, v->prior, system);
    for (int a = 0; a < r; a++) system[a * r + a] += 1;
    const double log_det = wold_invert(v->workspace, r, system, v->shrinkage);
    wold_multiply(v->workspace, r, v->prior, v->shrinkage, v->posterior);
    return log_det;
}

/* Sets the mean by generalised least squares, and then u and the expected start. Row c of `cross`
 * and of `normal` belongs to column c of C, and their last row to e0. */
static void estimate_mean_and_start(wold_varma_likelihood *v) {
    const int q = v->sample.q, r = v->r;
    const int64_t n = v->sample.n, last = v->span - 1;
    apply_ar(v, v->sample.x);
    divide_by_ma(v, v->errors, n, false);
    for (int c = 0; c <= q; c++) {
        const double *path = c < q ? path_at(v, v->levels, c) : v->errors;
        const double *weighted = weigh(v, path, c < q ? v->span : n);
        double *cross = v->cross + c * r, *normal = v->normal + c * q;
        for (int a = 0; a < r; a++) cross[a] = dot_with_column(v, a, weighted, 0);
        for (int a = 0; a < r; a++) v->start[a] = wold_dot(v->posterior + a * r, cross, r);
        /* After the span C is constant, so only the sum of the rest of a path matters. */
        double *rest = v->u;
        for (int i = 0; i < q; i++) {
            rest[i] = c < q ? (double)(n - v->span) * weighted[i * n + last] : 0;
            for (int64_t t = v->span; c == q && t < n; t++) rest[i] += weighted[i * n + t];
        }
        for (int d = 0; d <= c && d < q; d++) {
            const double *level = path_at(v, v->levels, d);
            normal[d] = path_dot(v, level, weighted, v->span);
            normal[d] -= wold_dot(v->cross + d * r, v->start, r);
            for (int i = 0; i < q; i++) normal[d] += level[i * n + last] * rest[i];
        }
    }
    memcpy(v->mean, v->normal + q * q, (size_t)q * sizeof *v->mean);
    wold_cholesky(v->normal, q, q, 0);
    wold_solve_lower(v->normal, q, q, v->mean);
    wold_solve_upper(v->normal, q, q, v->mean);

    double *products = v->cross + q * r;
    for (int c = 0; c < q; c++) wold_add_scaled(products, -v->mean[c], v->cross + c * r, r);
    for (int a = 0; a < r; a++) v->u[a] = wold_dot(v->shrinkage + a * r, products, r);
    for (int a = 0; a < r; a++) v->start[a] = wold_dot(v->prior + a * r, v->u, r);
}

double wold_varma_deviance(wold_varma_likelihood *v, const double *point) {
    const int q = v->sample.q;
    const int64_t n = v->sample.n;
    v->point = point;
    double deviance = (double)n * read_sigma(v);
    if (!isfinite(deviance) || !read_state_form(v)) return INFINITY;
    find_responses(v);
    deviance += condition_start(v);
    estimate_mean_and_start(v);

    /* The errors are found afresh, since subtracting sums of squares would lose digits. */
    for (int i = 0; i < q; i++) {
        for (int64_t t = i * n; t < (i + 1) * n; t++) v->centred[t] = v->sample.x[t] - v->mean[i];
    }
    apply_ar(v, v->centred);
    for (int a = 0; a < v->r; a++) v->errors[a % q * n + a / q] -= v->start[a];
    divide_by_ma(v, v->errors, n, false);
    deviance += path_dot(v, v->errors, weigh(v, v->errors, n), n) + wold_dot(v->u, v->start, v->r);
    return isfinite(deviance) ? deviance : INFINITY;
}

static double trace_of_memory(const wold_varma_likelihood *v) {
    double trace = 0;
    for (int a = 0; a < v->r; a++) trace += v->memory[a * v->r + a];
    return trace;
}

double wold_varma_barrier(const wold_varma_likelihood *v) { return log(trace_of_memory(v)); }

/* For a quadratic form in `path` whose slope is 2 `partner` / Sigma, adds the slopes in the MA
 * coefficients to `gradient`, and partner path' to `sigma_slope`. Returns the adjoint path. */
static const double *add_path_slopes(wold_varma_likelihood *v, const double *path,
                                     const double *partner, int64_t length, double *gradient) {
    const int q = v->sample.q, first = v->sample.ar_count;
    add_outer(v, v->sigma_slope, q, 1, partner, path, length);
    double *adjoint = weigh(v, partner, length);
    divide_by_ma(v, adjoint, length, true);
    for (int k = first; k < first + v->sample.ma_count; k++) {
        const int64_t lag = v->sample.lags[k];
        add_outer(v, gradient + k * q, v->width, -2, adjoint + lag, path, length - lag);
    }
    return adjoint;
}

/* Adds the slopes of the expected sum of squares, and sets `sigma_slope` to E e e'. */
static void add_error_slopes(wold_varma_likelihood *v, double *gradient) {
    const int q = v->sample.q, r = v->r;
    const int64_t n = v->sample.n;
    clear(v->sigma_slope, q * q);
    const double *adjoint = add_path_slopes(v, v->errors, v->errors, n, gradient);
    for (int k = 0; k < v->sample.ar_count; k++) {
        const int64_t lag = v->sample.lags[k];
        add_outer(v, gradient + k * q, v->width, -2, adjoint + lag, v->centred, n - lag);
    }
    for (int c = 0; c < q; c++) {
        double *partner = v->paths[1]; /* the columns of H V that hold h[c], each moved to time 0 */
        clear_path(v, partner, v->span);
        for (int b = c; b < r; b += q) {
            if (wold_report_work(v->workspace, (double)v->span * q * r)) return;
            for (int a = 0; a < r; a++) {
                const int from = (a > b ? a : b) / q;
                const double *impulse = path_at(v, v->impulses, a % q) + from - a / q;
                for (int i = 0; i < q; i++) {
                    wold_add_scaled(partner + i * n + from - b / q, v->posterior[a * r + b],
                                    impulse + i * n, v->span - from);
                }
            }
        }
        add_path_slopes(v, path_at(v, v->impulses, c), partner, v->span, gradient);
    }
}

/* Adds `scale` times the first block column of `slope` to the lags from `first` to before `end`. */
static void add_companion_slopes(const wold_varma_likelihood *v, double *gradient, int first,
                                 int end, double scale, const double *slope) {
    const int q = v->sample.q;
    for (int k = first; k < end; k++) {
        for (int i = 0; i < q; i++) {
            double *row = gradient + i * v->width + k * q;
            wold_add_scaled(row, scale, slope + companion_row(v, k, i), q);
        }
    }
}

/* For X = T X T' + Q, squares[0] comes as a slope in X and leaves as the slope in Q. Returns half
 * the slope in T. */
static const double *pull_through_lyapunov(wold_varma_likelihood *v, const double *transition,
                                           const double *solution) {
    double *const *squares = v->squares;
    wold_transpose(v->r, transition, squares[1]);
    wold_solve_lyapunov(v->workspace, v->r, squares[1], squares[0], v->lyapunov);
    wold_multiply(v->workspace, v->r, transition, solution, squares[1]);
    wold_multiply(v->workspace, v->r, squares[0], squares[1], squares[2]);
    return squares[2];
}

/* Adds the slopes that pass through P, to `gradient` and to `sigma_slope`. */
static void add_prior_slopes(wold_varma_likelihood *v, double *gradient) {
    const int q = v->sample.q, r = v->r, count = v->sample.ar_count + v->sample.ma_count;
    double *slope = v->squares[0], *of_gain = v->squares[1], *weighted = v->squares[2];
    wold_multiply(v->workspace, r, v->shrinkage, v->gram, slope);
    for (int a = 0; a < r; a++) wold_add_scaled(slope + a * r, -v->u[a], v->u, r);
    add_companion_slopes(v, gradient, 0, v->sample.ar_count, 2,
                         pull_through_lyapunov(v, v->transition, v->prior));
    wold_multiply(v->workspace, r, slope, v->gain, weighted);
    for (int a = 0; a < r; a++) {
        for (int j = 0; j < q; j++) {
            of_gain[a * r + j] = wold_dot(weighted + a * r, v->sigma + j * q, q);
            wold_add_scaled(v->sigma_slope + j * q, v->gain[a * r + j], weighted + a * r, q);
        }
    }
    add_companion_slopes(v, gradient, 0, count, 2, of_gain);
}

void wold_varma_gradient(wold_varma_likelihood *v, double weight, double *gradient) {
    const int q = v->sample.q, first_ma = v->sample.ar_count;
    clear(gradient, q * v->width);
    add_error_slopes(v, gradient);

    /* The slope in Sigma is Sigma^-1 (n Sigma - E e e') Sigma^-1, and then the part from P. */
    for (int k = 0; k < q * q; k++) {
        v->squares[0][k] = (double)v->sample.n * v->sigma[k] - v->sigma_slope[k];
    }
    wold_multiply(v->workspace, q, v->precision, v->squares[0], v->squares[1]);
    wold_multiply(v->workspace, q, v->squares[1], v->precision, v->sigma_slope);
    add_prior_slopes(v, gradient);
    double *of_root = gradient + q * v->width;
    wold_multiply(v->workspace, q, v->sigma_slope, v->point + q * v->width, of_root);
    for (int i = 0; i < q; i++) {
        for (int j = 0; j < q; j++) of_root[i * q + j] *= j <= i ? 2 : 0;
    }

    if (v->sample.ma_count == 0) return;
    wold_set_identity(v->r, v->squares[0]);
    add_companion_slopes(v, gradient, first_ma, first_ma + v->sample.ma_count,
                         -2 * weight / trace_of_memory(v),
                         pull_through_lyapunov(v, v->feedback, v->memory));
}
