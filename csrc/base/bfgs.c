#include "bfgs.h"

#include <math.h>
#include <string.h>

#include "algebra.h"

enum { MOST_BACKTRACKS = 30 };
/* Armijo's rule: a step must gain this share of what the slope promises. */
#define SUFFICIENT_DECREASE 1e-4
/* If no step helps, a predicted gain below this was lost in rounding, and is no failure. */
#define LOST_IN_ROUNDING 1e-4

/* Shortens `step` until the value falls, and leaves the point reached in `trial`. */
static bool search_line(wold_workspace *workspace, const wold_bfgs *problem, const double *point,
                        double slope, double *step, double *trial, double *value) {
    const int m = problem->dimension;
    double longest = problem->longest_step;
    for (int k = 0; k < m; k++) longest = fabs(step[k]) > longest ? fabs(step[k]) : longest;
    double shrink = longest > problem->longest_step ? problem->longest_step / longest : 1;
    for (int attempt = 0; attempt < MOST_BACKTRACKS && !workspace->stopped; attempt++) {
        slope *= shrink;
        for (int k = 0; k < m; k++) {
            step[k] *= shrink;
            trial[k] = point[k] + step[k];
        }
        const double found = problem->value(problem->context, trial);
        const double rise = found - *value;
        if (isfinite(found) && rise < SUFFICIENT_DECREASE * slope) {
            *value = found;
            return true;
        }
        if (-slope < 1e-15 * fabs(*value)) return false;
        /* To the minimum of the parabola through what is known, but not too far back. */
        shrink = isfinite(found) ? fmax(0.1, -slope / (2 * (rise - slope))) : 0.3;
    }
    return false;
}

/* Where the function is not convex there is no update, so the steps are lengthened instead. */
static void update_inverse(int m, double *inverse, const double *step, const double *change,
                           double *half) {
    const double curvature = wold_dot(step, change, m);
    if (!(curvature > 0)) {
        for (int k = 0; k < m * m; k++) inverse[k] *= 2;
        return;
    }
    for (int i = 0; i < m; i++) half[i] = wold_dot(inverse + i * m, change, m);
    const double weight = (1 + wold_dot(change, half, m) / curvature) / 2;
    for (int i = 0; i < m; i++) half[i] = (weight * step[i] - half[i]) / curvature;
    for (int i = 0; i < m; i++) {
        for (int j = 0; j < m; j++) inverse[i * m + j] += step[i] * half[j] + half[i] * step[j];
    }
}

bool wold_bfgs_minimise(wold_workspace *workspace, const wold_bfgs *problem, double *point,
                        double *inverse, double *value) {
    const int m = problem->dimension;
    double *gradient = problem->scratch, *change = gradient + m, *step = change + m;
    double *trial = step + m, *half = trial + m;
    *value = problem->value(problem->context, point);
    if (!isfinite(*value)) return false;
    for (int steps = 0; !(*value < problem->low_enough); steps++) {
        if (wold_report_work(workspace, 4.0 * m * m)) return false;
        memcpy(change, gradient, (size_t)m * sizeof *change);
        problem->gradient(problem->context, point, *value, gradient);
        if (steps > 0) {
            for (int k = 0; k < m; k++) change[k] = gradient[k] - change[k];
            update_inverse(m, inverse, step, change, half);
        }
        for (int i = 0; i < m; i++) step[i] = -wold_dot(inverse + i * m, gradient, m);
        const double slope = wold_dot(step, gradient, m);
        const double gain = fabs(slope) / 2;
        if (gain < problem->tolerance) return true;
        if (steps == problem->most_steps) return false;
        if (!(slope < 0) || !search_line(workspace, problem, point, slope, step, trial, value)) {
            return gain < LOST_IN_ROUNDING;
        }
        memcpy(point, trial, (size_t)m * sizeof *point);
    }
    return true;
}
