#include "fft_plan.h"

#include <math.h>

static void set_root(double *root, int64_t k, int64_t length) {
    double angle = 2 * WOLD_PI * (double)(2 * k > length ? k - length : k) / (double)length;
    root[0] = cos(angle);
    root[1] = -sin(angle);
}

wold_root_table wold_make_roots(wold_arena *arena, int64_t length) {
    wold_root_table table = {length};
    while (INT64_C(1) << 2 * table.shift < length) table.shift++;
    int64_t size = INT64_C(1) << table.shift;
    table.coarse = wold_take_doubles(arena, 2 * size);
    table.fine = wold_take_doubles(arena, 2 * size);
    if (arena->failed) return table;
    for (int64_t k = 0; k < size; k++) set_root(table.fine + 2 * k, k, length);
    for (int64_t k = 0; k * size < length; k++) set_root(table.coarse + 2 * k, k * size, length);
    return table;
}

/* The least prime factor of an odd length above 1, or else a number above WOLD_LARGEST_RADIX. */
static int least_odd_factor(int64_t length) {
    for (int factor = 3; factor * factor <= length; factor += 2) {
        if (factor > WOLD_LARGEST_RADIX || length % factor == 0) return factor;
    }
    return (int)length;
}

/* The radix of the first stage. A stage of radix 2 does little for a whole pass, so 16 is split as
 * 4 by 4, and a lone 2 joins a 5 or a 3. */
static int choose_radix(int64_t length) {
    const int twos = __builtin_ctzll((uint64_t)length);
    if (twos >= 2) return twos == 2 || twos == 4 ? 4 : 8;
    if (length % 5 == 0) return twos == 1 && length % 25 != 0 ? 10 : 5;
    if (twos == 1) return length % 3 == 0 ? 6 : 2;
    return least_odd_factor(length);
}

static void plan_stage(wold_fft_stage *stage, wold_arena *arena, int64_t length,
                       const wold_root_table *table) {
    const int radix = stage->radix = choose_radix(length);
    const int64_t part = stage->part = length / radix, step = table->length / length;
    double *root = stage->roots = wold_take_doubles(arena, 2 * radix);
    double *twiddle = stage->twiddles = wold_take_doubles(arena, 2 * (part - 1) * (radix - 1));
    if (arena->failed) return;
    for (int k = 0; k < radix; k++, root += 2) {
        wold_get_root(table, k * part * step, root, root + 1);
    }
    for (int64_t j = 1; j < part; j++) {
        for (int k = 1; k < radix; k++, twiddle += 2) {
            wold_get_root(table, j * k * step, twiddle, twiddle + 1);
        }
    }
}

static void plan_side(wold_fft_side *side, wold_arena *arena, int64_t length,
                      const wold_root_table *table) {
    *side = (wold_fft_side){length};
    for (int64_t rest = length; rest > 1; rest /= choose_radix(rest)) side->stage_count++;
    side->stages = wold_take(arena, side->stage_count, sizeof *side->stages);
    int64_t *position = wold_take(arena, length + 2 * WOLD_MAX_LANES, sizeof *position);
    if (arena->failed) return;
    position += WOLD_MAX_LANES;
    side->position = position;

    /* The position of k has the digits of k, in the stages' radices, in reverse order. */
    position[0] = 0;
    int64_t known = 1;
    for (int s = 0; s < side->stage_count; s++) {
        wold_fft_stage *stage = side->stages + s;
        plan_stage(stage, arena, length / known, table);
        const int64_t part = stage->part;
        for (int64_t k = known; k < known * stage->radix; k++) {
            position[k] = position[k - known] + part;
        }
        known *= stage->radix;
    }
    for (int l = 0; l < WOLD_MAX_LANES; l++) { /* the last vector of rows may wrap around */
        position[length + l] = position[l];
        position[-1 - l] = position[length - 1 - l];
    }
}

/* For the first `rows` rows. The two tables are smallest when each has about sqrt(rows) of them. */
static void plan_twiddles(wold_fft_plan *plan, wold_arena *arena, int64_t rows,
                          const wold_root_table *table) {
    const int lanes = wold_kernels()->lanes;
    const int64_t columns = plan->row.length, length = plan->length;
    int64_t fine_rows = lanes;
    while (2 * fine_rows * fine_rows < rows) fine_rows *= 2;
    plan->fine_shift = __builtin_ctzll((uint64_t)fine_rows);
    const int64_t coarse_rows = wold_round_up(rows, fine_rows) / fine_rows;
    double *coarse = plan->twiddles.coarse = wold_take_doubles(arena, 2 * coarse_rows * columns);
    double *fine = plan->twiddles.fine = wold_take_doubles(arena, 2 * fine_rows * columns);
    if (arena->failed) return;
    for (int64_t k = 0; k < rows; k += fine_rows) {
        for (int64_t c = 0; c < columns; c++, coarse += 2) {
            wold_get_root(table, k * c, coarse, coarse + 1);
        }
    }
    for (int64_t k = 0; k < fine_rows; k += lanes) {
        for (int64_t c = 0; c < columns; c++, fine += 2 * lanes) {
            for (int l = 0; l < lanes; l++) {
                int64_t power = (k + l) * c;
                while (power >= length) power -= length; /* with fewer rows than lanes */
                wold_get_root(table, power, fine + l, fine + lanes + l);
            }
        }
    }
}

/* Costs are times for one pair of vectors, in units of a stage of radix 2. */
static const double COST_OF_STRIPS = 1;        /* filling them */
static const double COST_OF_ROWS = 6;          /* the way into and out of the rows' transform */
static const double COST_OF_ROW_GROUP = 20;    /* for each vector of rows, whatever their length */
static const double COST_OF_LARGE_RADIX = 0.3; /* for each unit of a radix with no unrolled code */

/* The cost of all the stages for one length; infinite if it is not smooth. */
static double cost_of_stages(int64_t length) {
    const int twos = __builtin_ctzll((uint64_t)length);
    double cost = twos;
    for (length >>= twos; length > 1;) {
        const int factor = least_odd_factor(length);
        if (factor > WOLD_LARGEST_RADIX) return INFINITY;
        cost += factor <= 7 ? factor / 2.0 : 3 + COST_OF_LARGE_RADIX * factor;
        length /= factor;
    }
    return cost;
}

static wold_rectangle price_rectangle(int lanes, int64_t rows, int64_t columns, double column_cost,
                                      double row_cost) {
    const int shift = __builtin_ctz(2 * (unsigned)lanes); /* divides by a strip's width */
    const double strips = (double)(((columns - 1) >> shift) + 1);
    const double row_groups = (double)((rows >> shift) + 1);
    const double per_strip = (double)rows * (COST_OF_STRIPS + column_cost);
    const double per_group = (double)columns * (COST_OF_ROWS + row_cost) + COST_OF_ROW_GROUP;
    return (wold_rectangle){columns, strips * per_strip + row_groups * per_group};
}

/* Rows of one strip are the fastest. Other lengths get the shape that loses least to idle lanes. */
wold_rectangle wold_choose_rectangle(int64_t length) {
    const int lanes = wold_kernels()->lanes, strip_width = 2 * lanes;
    const double both_costs = cost_of_stages(length);
    wold_rectangle best = {1, INFINITY};
    if (isinf(both_costs)) return best;
    if (length % strip_width == 0 && length >= strip_width * strip_width / 2) {
        const double row_cost = cost_of_stages(strip_width);
        return price_rectangle(lanes, length / strip_width, strip_width, both_costs - row_cost,
                               row_cost);
    }
    for (int64_t shorter = 1; shorter * shorter <= length; shorter++) {
        if (length % shorter) continue;
        const int64_t longer = length / shorter;
        const double short_cost = cost_of_stages(shorter), long_cost = both_costs - short_cost;
        const wold_rectangle tall = price_rectangle(lanes, longer, shorter, long_cost, short_cost);
        const wold_rectangle wide = price_rectangle(lanes, shorter, longer, short_cost, long_cost);
        if (tall.cost < best.cost) best = tall;
        if (wide.cost < best.cost) best = wide;
    }
    return best;
}

void wold_plan_real_fft(wold_fft_plan *plan, wold_arena *arena, const wold_root_table *table,
                        int64_t columns) {
    const int strip_width = 2 * wold_kernels()->lanes;
    const int64_t rows = table->length / columns;
    *plan = (wold_fft_plan){table->length};
    plan_side(&plan->column, arena, rows, table);
    plan_side(&plan->row, arena, columns, table);
    plan_twiddles(plan, arena, rows / 2 + 1, table);
    plan->row_scratch = wold_take_doubles(arena, strip_width * columns);
    plan->strips = wold_take_doubles(arena, rows * wold_round_up(columns, strip_width));
}

void wold_plan_fft(wold_fft_plan *plan, wold_arena *arena, const wold_root_table *table) {
    const int lanes = wold_kernels()->lanes;
    const int64_t rows = table->length / lanes;
    *plan = (wold_fft_plan){table->length, .row.length = lanes};
    plan_side(&plan->column, arena, rows, table);
    plan_twiddles(plan, arena, rows, table);
    plan->strips = wold_take_doubles(arena, 2 * table->length);
}

double wold_cost_of_fft(int64_t length) {
    const double pairs = (double)length / wold_kernels()->lanes;
    return pairs * (COST_OF_STRIPS + cost_of_stages(length) + COST_OF_ROWS);
}

void wold_plan_roots(wold_roots *roots, wold_arena *arena, const wold_root_table *table,
                     int64_t last) {
    const int lanes = wold_kernels()->lanes;
    roots->coarse = wold_take_doubles(arena, 2 * (last / lanes + 1));
    roots->fine = wold_take_doubles(arena, 2 * lanes);
    if (arena->failed) return;
    for (int64_t k = 0; k * lanes <= last; k++) {
        wold_get_root(table, k * lanes, roots->coarse + 2 * k, roots->coarse + 2 * k + 1);
    }
    for (int l = 0; l < lanes; l++)
        wold_get_root(table, l, roots->fine + l, roots->fine + lanes + l);
}

int64_t wold_fast_length(int64_t n) {
    /* With a factor of 128, the real transform has rows of one strip at every width of vector, and
     * a complex one of half the length has whole vectors of rows. */
    int64_t best = INT64_MAX;
    for (int64_t fives = 128; fives <= 128 * 25; fives *= 5) {
        for (int64_t threes = fives; threes <= fives * 27; threes *= 3) {
            int64_t length = threes;
            while (length < n) length *= 2;
            if (length < best) best = length;
        }
    }
    return best;
}

bool wold_is_smooth(int64_t length) { return !isinf(cost_of_stages(length)); }
