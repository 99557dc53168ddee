#include "optimiser.h"

#include <math.h>
#include <string.h>

#include "base/algebra.h"
#include "kernels/common.h"
#include "tuning.h"

void wold_objective_init(wold_objective *objective, wold_arena *arena) {
    int m = objective->dimension;
    objective->points = wold_take_doubles(arena, m * objective->capacity);
    objective->scratch = wold_take_doubles(arena, 2 * m * m + 8 * m + 1);
}

void wold_descent_init(wold_descent *descent, int dimension, wold_arena *arena) {
    descent->point = wold_take_doubles(arena, dimension);
    descent->gradient = wold_take_doubles(arena, dimension);
    descent->basis = wold_take_doubles(arena, dimension * dimension);
}

static double longest(const double *v, int m) {
    double largest = 0;
    for (int k = 0; k < m; k++) largest = fabs(v[k]) > largest ? fabs(v[k]) : largest;
    return largest;
}

static void scale_column(wold_descent *descent, int m, int j, double scale) {
    for (int k = 0; k < m; k++) descent->basis[j * m + k] *= scale;
    descent->gradient[j] *= scale;
}

static void limit_columns(wold_descent *descent, int m) {
    for (int j = 0; j < m; j++) {
        double length = longest(descent->basis + j * m, m);
        if (length > LONGEST_COLUMN) scale_column(descent, m, j, LONGEST_COLUMN / length);
    }
}

/* The first `count` values of the stencil at `centre`: the centre, + h Z[i] for each i, - h Z[i]
 * for each i, then + h (Z[i] + Z[j]) for each j < i. False unless all are finite. */
static bool probe(const wold_objective *objective, const double *basis, const double *centre,
                  double h, int count, double *values, double *error) {
    const int m = objective->dimension, capacity = objective->capacity;
    int i = 1, j = 0;
    for (int first = 0; first < count; first += capacity) {
        int size = count - first < capacity ? count - first : capacity;
        for (int at = 0; at < wold_round_up(size, WOLD_MAX_LANES); at++) {
            int index = at < size ? first + at : 0;
            const double *a = centre, *b = centre;
            double along_a = 0, along_b = 0;
            if (index > 2 * m) {
                a = basis + i * m;
                b = basis + j * m;
                along_a = along_b = h;
                if (++j == i) {
                    i++;
                    j = 0;
                }
            } else if (index > m) {
                a = basis + (index - m - 1) * m;
                along_a = -h;
            } else if (index > 0) {
                a = basis + (index - 1) * m;
                along_a = h;
            }
            for (int k = 0; k < m; k++) {
                objective->points[k * capacity + at] = centre[k] + along_a * a[k] + along_b * b[k];
            }
        }
        const double *found;
        if (!objective->evaluate(objective->context, size, &found, error)) return false;
        for (int at = 0; at < size; at++) {
            if (!isfinite(found[at])) return false;
            values[first + at] = found[at];
        }
    }
    return true;
}

/* Changes Z until the Hessian along it is the identity. A direction whose curvature is negative or
 * tiny gets a positive one that keeps the changes bounded, after Gill and Murray. */
static void make_conjugate(wold_descent *descent, int m, double *hessian, double *done) {
    descent->predicted_minimum = descent->value;
    for (int j = 0; j < m; j++) done[j] = 0;
    for (int round = 0; round < m; round++) {
        int j = -1;
        for (int i = 0; i < m; i++) {
            if (!done[i] && (j < 0 || hessian[i * m + i] > hessian[j * m + j])) j = i;
        }
        done[j] = 1;
        const double *row = hessian + j * m;
        double curvature = fmax(fabs(row[j]), LEAST_CURVATURE);
        for (int i = 0; i < m; i++) {
            if (!done[i]) curvature = fmax(curvature, fabs(row[i]));
        }
        for (int i = 0; i < m; i++) {
            if (done[i]) continue;
            double share = -row[i] / curvature;
            wold_add_scaled(hessian + i * m, share, row, m);
            wold_add_scaled(descent->basis + i * m, share, descent->basis + j * m, m);
            descent->gradient[i] += share * descent->gradient[j];
        }
        scale_column(descent, m, j, 1 / sqrt(curvature));
        double *slope = descent->gradient + j;
        descent->predicted_minimum -= *slope * *slope / 2;
        /* On top of a ridge the gradient is no guide: push off it. */
        if (row[j] < RIDGE_CURVATURE) *slope = copysign(fmax(fabs(*slope), RIDGE_PUSH), *slope);
    }
    limit_columns(descent, m);
}

void wold_descent_measure_hessian(wold_descent *descent, const wold_objective *objective) {
    const int m = objective->dimension;
    const bool full = m <= LARGEST_FULL_HESSIAN;
    double *hessian = objective->scratch, *done = hessian + m * m, *values = done + m;
    const double *ahead = values + 1, *behind = ahead + m, *across = behind + m;
    double h = fmin(fmax(SHORTEST_HESSIAN_STEP, HESSIAN_STEP_FACTOR * sqrt(descent->error)),
                    LONGEST_HESSIAN_STEP);
    int count = 1 + 2 * m + (full ? m * (m - 1) / 2 : 0);
    descent->steps_since_hessian = 0;
    if (!probe(objective, descent->basis, descent->point, h, count, values, &descent->error)) {
        descent->stalled = true;
        return;
    }
    descent->value = values[0];
    for (int i = 0; i < m; i++) {
        descent->gradient[i] = (ahead[i] - behind[i]) / (2 * h);
        hessian[i * m + i] = (ahead[i] - values[0] + (behind[i] - values[0])) / (h * h);
        for (int j = 0; j < i; j++) {
            double second = full ? *across++ - ahead[i] - (ahead[j] - values[0]) : 0;
            hessian[i * m + j] = hessian[j * m + i] = second / (h * h);
        }
    }
    make_conjugate(descent, m, hessian, done);
}

void wold_descent_start(wold_descent *descent, const wold_objective *objective, double spread) {
    const int m = objective->dimension;
    *descent = (wold_descent){descent->point, descent->basis, descent->gradient, .value = INFINITY,
                              .predicted_minimum = -INFINITY};
    for (int j = 0; j < m; j++) {
        descent->gradient[j] = 0;
        for (int k = 0; k < m; k++) descent->basis[j * m + k] = j == k ? spread : 0;
    }
    wold_descent_measure_hessian(descent, objective);
}

/* The BFGS update for a move of Z `step` that changed the gradient to `gradient`. */
static void update_basis(wold_descent *descent, int m, const double *step, const double *move,
                         const double *gradient) {
    double *change = descent->gradient;
    for (int j = 0; j < m; j++) change[j] = gradient[j] - change[j];
    double expected = wold_dot(step, step, m);
    double seen = wold_dot(step, change, m);
    double least = LEAST_CURVATURE_SHARE * expected;
    if (seen < least) { /* Powell's damping */
        double kept = (expected - least) / (expected - seen);
        for (int j = 0; j < m; j++) change[j] = kept * change[j] + (1 - kept) * step[j];
        seen = least;
    }
    double slope = wold_dot(step, gradient, m);
    double a = 1 / seen;
    double b = 1 / sqrt(expected * seen);
    for (int j = 0; j < m; j++) {
        double share = a * change[j] - b * step[j];
        wold_add_scaled(descent->basis + j * m, -share, move, m);
        descent->gradient[j] = gradient[j] - share * slope;
    }
    limit_columns(descent, m);
}

/* values[0] becomes the objective at `point`, and the next ones its slopes along the columns
 * of Z. */
static bool probe_gradient(const wold_descent *descent, const wold_objective *objective,
                           const double *point, double *values, double *error) {
    const int m = objective->dimension;
    const double h = fmin(fmax(SHORTEST_GRADIENT_STEP, GRADIENT_STEP_FACTOR * sqrt(descent->error)),
                          LONGEST_GRADIENT_STEP);
    if (!probe(objective, descent->basis, point, h, m + 1, values, error)) return false;
    /* The curvature along a column is near 1, which gives the difference's bias. */
    for (int j = 1; j <= m; j++) values[j] = (values[j] - values[0]) / h - h / 2;
    return true;
}

void wold_descent_measure_gradient(wold_descent *descent, const wold_objective *objective) {
    double *values = objective->scratch, error;
    descent->error = fmax(descent->error, UNKNOWN_ERROR);
    descent->stalled = !probe_gradient(descent, objective, descent->point, values, &error);
    descent->steps_since_hessian = 1;
    if (descent->stalled) return;
    descent->value = values[0];
    descent->error = error;
    memcpy(descent->gradient, values + 1, (size_t)objective->dimension * sizeof *values);
}

/* Backtracks along -Z gradient until the value falls. False if it never does. */
static bool search_line(wold_descent *descent, const wold_objective *objective) {
    const int m = objective->dimension;
    double *step = objective->scratch, *move = step + m, *trial = move + m, *values = trial + m;
    for (int k = 0; k < m; k++) {
        move[k] = 0;
        step[k] = -descent->gradient[k];
    }
    for (int j = 0; j < m; j++) wold_add_scaled(move, step[j], descent->basis + j * m, m);
    double shrink = fmin(1, LONGEST_STEP / longest(move, m));
    double error;

    for (int attempt = 0; attempt < MOST_BACKTRACKS; attempt++) {
        for (int k = 0; k < m; k++) {
            step[k] *= shrink;
            move[k] *= shrink;
            trial[k] = descent->point[k] + move[k];
        }
        double slope = wold_dot(step, descent->gradient, m);
        if (!(slope < 0)) return false;
        bool finite = probe_gradient(descent, objective, trial, values, &error);
        double rise = finite ? values[0] - descent->value : INFINITY;
        if (rise < SUFFICIENT_DECREASE * slope) {
            descent->progress += PROGRESS_WEIGHT * (-rise - descent->progress);
            descent->value = values[0];
            descent->error = error;
            memcpy(descent->point, trial, (size_t)m * sizeof *trial);
            update_basis(descent, m, step, move, values + 1);
            return true;
        }
        if (-slope < descent->error) return false;
        shrink = fmax(SHORTEST_BACKTRACK, -slope / (2 * (rise - slope)));
    }
    return false;
}

void wold_descent_step(wold_descent *descent, const wold_objective *objective) {
    descent->steps++;
    if (!search_line(descent, objective)) {
        if (descent->steps_since_hessian == 0) descent->stalled = true;
        else wold_descent_measure_hessian(descent, objective);
    } else if (++descent->steps_since_hessian >= STEPS_BETWEEN_HESSIANS) {
        wold_descent_measure_hessian(descent, objective);
    }
}

bool wold_descent_step_unchecked(wold_descent *descent, const wold_objective *objective,
                                 double limit) {
    const int m = objective->dimension;
    double *move = objective->scratch;
    for (int k = 0; k < m; k++) move[k] = 0;
    for (int j = 0; j < m; j++)
        wold_add_scaled(move, -descent->gradient[j], descent->basis + j * m, m);
    if (!(longest(move, m) <= limit)) return false;
    wold_add_scaled(descent->point, 1, move, m);
    return true;
}

double wold_descent_predicted_gain(const wold_descent *descent, int dimension) {
    return wold_dot(descent->gradient, descent->gradient, dimension) / 2;
}
