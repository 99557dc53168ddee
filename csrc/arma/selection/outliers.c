#include "outliers.h"

#include <math.h>

/* A running median of this many values passes over three outliers in a row, and follows a step. */
enum { WINDOW = 7 };
/* An outlier is this many median absolute changes from the running median. For Gaussian noise that
 * is 6.7 standard deviations. */
static const double OUTLIER_DISTANCE = 7;
/* "A few" is at most this share of the values, or one. */
static const double LARGEST_OUTLIER_SHARE = 0.06;

/* Hoare's selection, which reorders x. Of two middle values it returns the lower. */
static double median(double *x, int64_t n) {
    const int64_t middle = (n - 1) / 2;
    for (int64_t low = 0, high = n - 1; low < high;) {
        const double pivot = x[middle];
        int64_t i = low, j = high;
        while (i <= j) {
            while (x[i] < pivot) i++;
            while (x[j] > pivot) j--;
            if (i > j) break;
            const double swapped = x[i];
            x[i++] = x[j];
            x[j--] = swapped;
        }
        if (j < middle) low = i;
        if (i > middle) high = j;
    }
    return x[middle];
}

/* Hampel's filter. Puts in `excess` each outlier's distance from the running median, and 0 for the
 * other values. Returns the number of outliers. */
static int64_t find_outliers(const double *x, int64_t n, double rounding, double *excess) {
    if (n < WINDOW) return 0;
    for (int64_t t = 1; t < n; t++) excess[t - 1] = fabs(x[t] - x[t - 1]);
    const double limit = OUTLIER_DISTANCE * (median(excess, n - 1) + rounding);
    int64_t count = 0;
    for (int64_t t = 0; t < n; t++) {
        int64_t first = t < WINDOW / 2 ? 0 : t - WINDOW / 2;
        if (first > n - WINDOW) first = n - WINDOW;
        double window[WINDOW];
        int far = 0;
        for (int k = 0; k < WINDOW; k++) {
            window[k] = x[first + k];
            far += fabs(x[t] - window[k]) > limit;
        }
        /* A value that is far from the median is far from most of the window. */
        const double distance = far > WINDOW / 2 ? x[t] - median(window, WINDOW) : 0;
        excess[t] = fabs(distance) > limit ? distance : 0;
        count += excess[t] != 0;
    }
    return count;
}

static bool are_few(int64_t outliers, int64_t n) {
    return outliers > 0 && (double)outliers <= ceil(LARGEST_OUTLIER_SHARE * (double)n);
}

void wold_replace_outliers(double *x, int64_t n, double rounding, double *scratch) {
    /* After a seasonal difference, each outlier appears twice. */
    if (!are_few((find_outliers(x, n, rounding, scratch) + 1) / 2, n)) return;
    for (int64_t t = 0; t < n; t++) x[t] -= scratch[t];
}

/* An outlier stands out in each seasonal difference that it is part of: two, or one in the first
 * and last cycles. Where that does not tell which of a pair it is, it is the one further from the
 * mean of the series. */
bool wold_replace_seasonal_outliers(double *x, int64_t n, int period, double rounding,
                                    double *scratch) {
    const int64_t pairs = n - period;
    double *differences = scratch, *excess = scratch + n, mean = 0;
    for (int64_t t = 0; t < pairs; t++) differences[t] = x[t + period] - x[t];
    if (find_outliers(differences, pairs, 2 * rounding, excess) == 0) return false;
    for (int64_t t = 0; t < n; t++) mean += x[t] / (double)n;

    int64_t count = 0;
    for (int64_t t = 0; t < pairs; t++) {
        if (excess[t] == 0) continue;
        const int64_t later = t + period;
        const bool later_confirmed = later < pairs && excess[later] * excess[t] < 0;
        const bool may_be_later = later >= pairs || later_confirmed, may_be_earlier = t < period;
        if (later_confirmed ||
            (may_be_later && (!may_be_earlier || fabs(x[later] - mean) > fabs(x[t] - mean)))) {
            x[later] -= excess[t];
            if (later_confirmed) excess[later] = 0;
            count++;
        } else if (may_be_earlier) {
            x[t] += excess[t];
            count++;
        }
    }
    return are_few(count, n);
}
