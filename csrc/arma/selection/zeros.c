#include "zeros.h"

#include <math.h>

#include "base/series.h"

/* A third allows for skewness and for the chance imbalance of a short series. */
static const double LEAST_SHARE_EACH_SIDE = 1.0 / 3;
/* A last run of zeros must be this unlikely if the nonzero values fell at random. They may come in
 * clusters instead, so it must also be this many times as long as any run between them. */
static const double CHANCE_OF_LAST_RUN = 0.05, LAST_RUN_RATIO = 1.5;

typedef struct {
    double above, below, zeros;
} signs;

static signs count_signs(const double *values, int64_t first, int64_t end) {
    signs count = {0};
    for (int64_t t = first; t < end; t++) {
        count.above += values[t] > 0;
        count.below += values[t] < 0;
        count.zeros += values[t] == 0;
    }
    return count;
}

static bool mostly_zeros(signs count) { return count.zeros > count.above + count.below; }

bool wold_is_around_zero(wold_data data) {
    const signs count = count_signs(data.values, 0, data.length);
    return fmin(count.above, count.below) >= LEAST_SHARE_EACH_SIDE * (count.above + count.below);
}

bool wold_is_intermittent(wold_data data) {
    int64_t first, end;
    wold_trim(data.values, data.length, &first, &end);
    return mostly_zeros(count_signs(data.values, first + (end - first) / 2, end)) &&
           mostly_zeros(count_signs(data.values, first, end));
}

bool wold_has_died_out(wold_data data) {
    if (!wold_is_intermittent(data)) return false;
    int64_t observed = 0, nonzero = 0, run = 0, longest_between = 0;
    for (int64_t t = 0; t < data.length; t++) {
        if (isnan(data.values[t])) continue;
        observed++;
        if (data.values[t] == 0) {
            run++;
            continue;
        }
        if (nonzero > 0 && run > longest_between) longest_between = run;
        nonzero++;
        run = 0;
    }
    double chance = 1; /* that none of the nonzero values falls in the last run */
    for (int64_t k = 0; k < nonzero && chance >= CHANCE_OF_LAST_RUN; k++)
        chance *= (double)(observed - run - k) / (double)(observed - k);
    return chance < CHANCE_OF_LAST_RUN && (double)run > LAST_RUN_RATIO * (double)longest_between;
}
