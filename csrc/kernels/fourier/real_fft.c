/* The transform of real values, on the rectangle of fourier.h.
 *
 * A strip holds 2 LANES real columns, and its two halves are transformed as the real and imaginary
 * parts of LANES complex ones. The rows above R / 2 are left out: they would give only the
 * conjugates of what the others give. */
#include "butterflies.h"
#include "real_values.h"
#include "rectangle.h"

/* strip[r][c] = signal[r C + first_column + c], for first_row <= r < R and c < 2 LANES.
 *
 * The last strip may run into the next row. The transforms of those columns are never used. */
static void fill_strip(const wold_fft_plan *plan, const wold_signal *from, int64_t first_row,
                       int64_t first_column, double *strip) {
    const wold_signal signal = *from;
    const int64_t rows = plan->column.length, columns = plan->row.length;
    int64_t r = first_row, t = first_row * columns + first_column;
    for (; r < rows && t + PAIR <= signal.n; r++, t += columns) {
        pair values = {signal_from(&signal, t), signal_from(&signal, t + LANES)};
        store_pair(strip + PAIR * r, values);
    }
    for (; r < rows && t < signal.n; r++, t += columns) {
        for (int c = 0; c < PAIR; c++) strip[PAIR * r + c] = wold_signal_at(&signal, t + c);
    }
    if (r < rows) memset(strip + PAIR * r, 0, (size_t)(rows - r) * sizeof(pair));
}

static void transform_columns(const wold_fft_plan *plan, const wold_signal *signal) {
    const wold_fft_side *column = &plan->column;
    if (plan->row.length == PAIR && !signal->taper && can_read_signal(column)) {
        wold_signal whole_rows = *signal;
        whole_rows.n -= signal->n % PAIR;
        fill_strip(plan, signal, signal->n / PAIR, 0, plan->strips);
        KERNEL(fft_in_lanes)(column, plan->strips, &whole_rows);
        return;
    }
    for (int64_t first = 0; first < plan->row.length; first += PAIR) {
        double *strip = plan->strips + first * column->length;
        fill_strip(plan, signal, 0, first, strip);
        KERNEL(fft_in_lanes)(column, strip, NULL);
    }
}

/* Lane l of v[c] is 2 Y[k + l][c], for the 2 LANES real columns of a transformed strip.
 *
 * Two columns were transformed as one, Z = A + i B. Since A[R - k] is the conjugate of A[k], and
 * likewise for B, the rows k and R - k of Z tell them apart. */
INLINE void separate_columns(const wold_fft_side *column, const double *strip, int64_t k, pair *v) {
    pair z[LANES], mirror[LANES];
    prefetch_rows(column, strip, k, 1);
    prefetch_rows(column, strip, column->length - k, -1);
    gather_rows(column, strip, k, 1, z);
    gather_rows(column, strip, column->length - k, -1, mirror);
    UNROLL for (int c = 0; c < LANES; c++) {
        v[c] = plus(z[c], conjugate(mirror[c]));
        v[c + LANES] = (pair){z[c].im + mirror[c].im, mirror[c].re - z[c].re};
    }
}

/* Whether a row is one strip wide, and no vector of its outputs can straddle n / 2. */
INLINE bool has_short_rows(const wold_fft_plan *plan) {
    return plan->row.length == PAIR && plan->column.length >= PAIR;
}

/* Asks the second-level cache for a pair's worth of doubles from x[first] on. A prefetch cannot
 * fault, so they need not exist. */
INLINE void prefetch_pair(const double *x, int64_t first) {
    UNROLL for (int t = 0; t < PAIR; t += CACHE_LINE) {
        __builtin_prefetch((const void *)((uintptr_t)x + (size_t)(first + t) * sizeof *x), 0, 2);
    }
}

/* Fetches row r of a batch's next series, and as much of the room for its power, which follows this
 * one's. Spread thinly through the arithmetic, that hides nearly all the wait for memory. */
INLINE void prefetch_next_series(const wold_fft_plan *plan, const double *upcoming,
                                 const double *power, int64_t r) {
    prefetch_pair(upcoming, PAIR * r);
    if (r % 2 == 0) prefetch_pair(power, plan->length / 2 + 1 + LANES * r);
}

/* Short rows are transformed in registers. `upcoming` is as in wold_signal. */
INLINE void transform_short_rows(const wold_fft_plan *from, wold_ordinates out,
                                 const double *upcoming) {
    const wold_fft_plan plan = *from;
    const int64_t rows = plan.column.length;
    for (int64_t k = 0; 2 * k <= rows; k += LANES) {
        const wold_roots twiddles = twiddles_from(&plan, k);
        pair v[PAIR];
        separate_columns(&plan.column, plan.strips, k, v);
        UNROLL for (int c = 0; c < PAIR; c++) {
            v[c] = twiddled(v[c], twiddles, c);
            if (upcoming) prefetch_next_series(&plan, upcoming, out.power, 2 * k + c);
        }
        butterfly_power_of_2(PAIR, v);
        UNROLL for (int j = 0; j < LANES; j++) {
            store_upwards(&out, rows * j + k, scaled(out.scale / 2, v[j]));
            store_downwards(&out, rows * (j + 1) - k, scaled(out.scale / 2, v[PAIR - 1 - j]));
        }
    }
}

/* Stores v as X[k], X[k + 1], ... Above n / 2, X[k] is stored as its conjugate, X[n - k]. */
INLINE void store_folded(const wold_ordinates *out, int64_t n, int64_t k, pair v) {
    const int64_t last = k + LANES - 1;
    if (2 * last <= n) {
        store_upwards(out, k, v);
    } else if (2 * k >= n && last <= n) {
        store_downwards(out, n - k, v);
    } else {
        for (int l = 0; l < LANES && k + l <= n; l++) {
            if (2 * (k + l) <= n) store_lane(out, k + l, v, l);
            else store_lane(out, n - (k + l), conjugate(v), l);
        }
    }
}

static void transform_any_rows(const wold_fft_plan *from, wold_ordinates out) {
    const wold_fft_plan plan = *from;
    const int64_t rows = plan.column.length, columns = plan.row.length;
    for (int64_t k = 0; 2 * k <= rows; k += LANES) {
        const wold_roots twiddles = twiddles_from(&plan, k);
        for (int64_t first = 0; first < columns; first += PAIR) {
            pair v[PAIR];
            separate_columns(&plan.column, plan.strips + first * rows, k, v);
            UNROLL for (int c = 0; c < PAIR; c++) {
                if (first + c >= columns) break;
                store_pair(plan.row_scratch + PAIR * (first + c),
                           twiddled(v[c], twiddles, first + c));
            }
        }
        KERNEL(fft_in_lanes)(&from->row, plan.row_scratch, NULL);
        for (int64_t j = 0; j < columns; j++) {
            pair v = load_pair(plan.row_scratch + PAIR * plan.row.position[j]);
            store_folded(&out, plan.length, rows * j + k, scaled(out.scale / 2, v));
        }
    }
}

/* out[k] = out->scale times the sum over t of signal[t] w(n)^(k t), for k <= n / 2.
 *
 * plan:   from wold_plan_real_fft, of length n.
 * signal: at most n values.
 * out:    (n / 2 + 1) for each array. */
void KERNEL(real_fft)(const wold_fft_plan *plan, const wold_signal *signal,
                      const wold_ordinates *out) {
    const double *upcoming = 2 * plan->length <= CACHED_STRIP ? signal->upcoming : NULL;
    transform_columns(plan, signal);
    if (!has_short_rows(plan)) {
        transform_any_rows(plan, *out);
    } else if (out->power && !out->re && !out->im) { /* the usual case, compiled without tests */
        transform_short_rows(plan, (wold_ordinates){out->scale, out->power}, upcoming);
    } else {
        transform_short_rows(plan, *out, NULL);
    }
}

/* lags[k] = (1 / n) times the sum over j < n of power[j] cos(2 pi j k / n), for k <= n / 2.
 *
 * plan:  from wold_plan_real_fft, with a length n from wold_fast_length.
 * power: (n / 2 + 1); above that, power[j] = power[n - j].
 * lags:  (n / 2 + 1). */
void KERNEL(cosine_fft)(const wold_fft_plan *plan, const double *power, double *lags) {
    /* The sum is twice that over the first half, where the two ends have no partner. */
    const int64_t half = plan->length / 2;
    fill_strip(plan, &(wold_signal){power, half + 1, 1}, 0, 0, plan->strips);
    plan->strips[0] /= 2;
    plan->strips[half] /= 2;
    KERNEL(fft_in_lanes)(&plan->column, plan->strips, NULL);
    const wold_ordinates out = {1 / (double)half, .re = lags};
    if (has_short_rows(plan)) transform_short_rows(plan, out, NULL);
    else transform_any_rows(plan, out);
}
