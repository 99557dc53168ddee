/* Gaps in the Kalman filter of filter.h.
 *
 * g and b run on as if every value were seen. What that leaves out of the state's covariance matrix
 * is kept as a sum of outer products of "factors". Each gap adds a factor. Each value that is seen
 * shrinks all factors by a reflection, until they vanish or are merged. A gap among the values that
 * start the differences is a diffuse factor: one of infinite size. */
#ifndef WOLD_KERNELS_KALMAN_GAPS_H
#define WOLD_KERNELS_KALMAN_GAPS_H

#include "state.h"

static bool negligible(const lanes *v, int size, double limit) {
    lanes squares = {0};
    for (int j = 0; j < size; j++) {
        squares += v[j] * v[j];
        if (j % 32 == 31 && !all_lanes(squares < limit * limit)) return false;
    }
    return all_lanes(squares < limit * limit);
}

/* Reflects the finite factors into `size` of them with the same sum of outer products. */
static void merge_factors(wold_interrupt interrupt, filter *f) {
    for (int i = 0, pivot = f->diffuse; i < f->size; i++, pivot++) {
        if (i % 8 == 7 && interrupted(interrupt, (int64_t)f->rank * f->size, 8)) break;
        lanes squares = {0}, *lead = FACTOR(pivot), *mirror = f->gain;
        for (int c = pivot; c < f->rank; c++) squares += FACTOR(c)[i] * FACTOR(c)[i];
        lanes norm = choose(lead[i] < 0, -square_root(squares), square_root(squares));
        lanes scale = choose(squares > 1e-200, 1 / (norm * (norm + lead[i])), splat(0));
        lead[i] += norm;
        for (int j = i; j < f->size; j++) mirror[j] = splat(0);
        for (int c = pivot; c < f->rank; c++) {
            add_multiple(f->size - i - 1, mirror + i + 1, mirror + i + 1, FACTOR(c)[i],
                         FACTOR(c) + i + 1);
        }
        for (int c = pivot; c < f->rank; c++) {
            lanes *v = FACTOR(c), share = scale * v[i];
            add_multiple(f->size - i - 1, v + i + 1, v + i + 1, -share, mirror + i + 1);
            v[i] = c == pivot ? -norm : splat(0);
        }
    }
    f->rank = f->diffuse + f->size;
}

static void copy_factor(filter *f, int to, int from) {
    if (to != from) memcpy(FACTOR(to), FACTOR(from), (size_t)f->length * sizeof(lanes));
}

/* A vector enters the variances squared, so one below 1e-8 is lost in rounding. */
static void drop_what_has_vanished(filter *f) {
    if (!f->settled && negligible(f->b, f->size, 1e-8)) {
        f->settled = true;
        memset(f->b, 0, (size_t)f->size * sizeof *f->b);
    }
    for (int c = f->rank - 1; c >= f->diffuse; c--) {
        if (negligible(FACTOR(c), f->size, 1e-8)) copy_factor(f, c, --f->rank);
    }
}

/* At a gap the innovation stays unknown, so its effect on the state, g, becomes a factor. */
static void add_factor(filter *f) {
    lanes *v = FACTOR(f->rank++);
    lanes scale = 1 / square_root(f->g[0]);
    for (int j = 0; j < f->length; j++) v[j] = scale * f->g[j];
}

/* The infinite factor that bears most on this value, or -1. They are the same for every model. */
static int diffuse_pivot(const filter *f) {
    int pivot = -1;
    double largest = 1e-6;
    for (int c = 0; c < f->diffuse; c++) {
        if (!(fabs(FACTOR(c)[0][0]) > largest)) continue;
        largest = fabs(FACTOR(c)[0][0]);
        pivot = c;
    }
    return pivot;
}

/* This value has an infinite variance, so it is not scored. It determines one diffuse factor, which
 * becomes an ordinary one. Returns the square of that factor's share in the value. */
static lanes fix_diffuse(filter *f, int pivot) {
    lanes share = FACTOR(pivot)[0];
    for (int j = 0; j < f->length; j++) f->gain[j] = FACTOR(pivot)[j] / share;
    copy_factor(f, pivot, --f->diffuse);
    copy_factor(f, f->diffuse, --f->rank);
    add_factor(f);
    for (int c = 0; c < f->rank; c++) move_on(f->size, FACTOR(c), -FACTOR(c)[0], f->gain);
    return share * share;
}

/* Sets `gain` to the state's covariance with this value, and returns the value's variance. The
 * factors shrink by a Householder reflection, whose vector is left in `mirror`. */
INLINE lanes observe(int size, filter *f, lanes *mirror, lanes *weight) {
    for (int j = 0; j <= size; j++) f->gain[j] = f->g[j];
    for (int c = f->diffuse; c < f->rank; c++) {
        add_multiple(size + 1, f->gain, f->gain, FACTOR(c)[0], FACTOR(c));
    }
    lanes variance = f->gain[0], own = f->g[0], both = square_root(variance * own);
    lanes all = 1 / (variance * (own + both) * (variance + both)); /* three quotients from one */
    lanes of_g = all * variance * (variance + both);
    lanes of_gain = all * variance * (own + both);
    *weight = all * (own + both) * (variance + both);
    int j = 0;
    FOR_WHOLE_REGISTERS (j, size + 1)
        PLACES(mirror + j) = of_g[0] * PLACES(f->g + j) + of_gain[0] * PLACES(f->gain + j);
    for (; j <= size; j++) mirror[j] = of_g * f->g[j] + of_gain * f->gain[j];
    for (int c = 0; c < f->rank; c++) {
        move_on(size, FACTOR(c), c < f->diffuse ? splat(0) : -FACTOR(c)[0], mirror);
    }
    return variance;
}

#endif
