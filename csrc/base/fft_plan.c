#include "fft_plan.h"

#include <math.h>

static void set_root(double *root, int64_t k, int64_t length) {
    double angle = 2 * WOLD_PI * (double)(2 * k > length ? k - length : k) / (double)length;
    root[0] = cos(angle);
    root[1] = -sin(angle);
}

wold_root_table wold_make_roots(wold_arena *arena, int64_t length) {
    wold_root_table table = {0};
    while (INT64_C(1) << 2 * table.shift < length) table.shift++;
    int64_t size = INT64_C(1) << table.shift;
    table.coarse = wold_take_doubles(arena, 2 * size);
    table.fine = wold_take_doubles(arena, 2 * size);
    if (arena->failed) return table;
    for (int64_t k = 0; k < size; k++) set_root(table.fine + 2 * k, k, length);
    for (int64_t k = 0; k * size < length; k++) set_root(table.coarse + 2 * k, k * size, length);
    return table;
}

static void choose_radices(wold_fft_side *side, int64_t length) {
    side->length = length;
    side->stages = 0;
    while (length > 1) {
        int radix = length % 8 == 0 && length % 32 != 16 ? 8 : length % 4 == 0 ? 4 : 2;
        while (length % radix) radix++;
        side->radices[side->stages++] = radix;
        length /= radix;
    }
}

/* `table` is for a multiple of the side's length: `total`. */
static void plan_side(wold_fft_side *side, wold_arena *arena, const wold_root_table *table,
                      int64_t total) {
    int64_t length = side->length, padded = wold_round_up(length, WOLD_MAX_LANES);
    side->roots = wold_take_doubles(arena, 2 * length);
    side->position = wold_take(arena, padded, sizeof *side->position);
    if (arena->failed) return;
    for (int64_t k = 0, step = total / length; k < length; k++) {
        wold_get_root(table, k * step, side->roots + 2 * k, side->roots + 2 * k + 1);
    }
    for (int64_t k = 0; k < padded; k++) side->position[k] = 0;
    int64_t known = 1, span = length;
    for (int s = 0; s < side->stages; known *= side->radices[s++]) {
        span /= side->radices[s];
        for (int64_t k = known; k < known * side->radices[s]; k++) {
            side->position[k] = side->position[k - known] + span;
        }
    }
}

/* The rectangle that leaves the fewest lanes idle, and among those the squarest. */
static int64_t choose_rows(int64_t length, int lanes) {
    int64_t best = 1;
    double least_cost = INFINITY;
    for (int64_t rows = 1; rows * rows <= length; rows++) {
        if (length % rows) continue;
        int64_t columns = length / rows;
        double area = (double)(wold_round_up(rows, lanes) * wold_round_up(columns, lanes));
        double cost = area * (1 + 0.02 * (double)columns / (double)rows);
        if (cost < least_cost) {
            least_cost = cost;
            best = rows;
        }
    }
    return best;
}

void wold_plan_fft(wold_fft_plan *plan, wold_arena *arena, int64_t length,
                   const wold_root_table *table, int64_t total) {
    const int lanes = wold_kernels()->lanes;
    int64_t rows = choose_rows(length, lanes), columns = length / rows;
    int64_t padded_rows = wold_round_up(rows, lanes);
    plan->length = length;
    choose_radices(&plan->first, rows);
    plan_side(&plan->first, arena, table, total);
    choose_radices(&plan->second, columns);
    plan_side(&plan->second, arena, table, total);
    plan->column = wold_take_doubles(arena, 2 * lanes * columns);
    int64_t groups = wold_round_up(columns, lanes) / lanes, step = total / length;
    double *coarse = plan->twiddles.coarse = wold_take_doubles(arena, 2 * groups * padded_rows);
    double *fine = plan->twiddles.fine = wold_take_doubles(arena, 2 * lanes * padded_rows);
    for (int part = 0; part < 2; part++) {
        plan->middle[part] = wold_take_doubles(arena, padded_rows * groups * lanes);
    }
    if (arena->failed) return;
    for (int64_t first = 0; first < columns; first += lanes) {
        for (int64_t k = 0; k < padded_rows; k++, coarse += 2) {
            wold_get_root(table, k < rows ? k * first * step : 0, coarse, coarse + 1);
        }
    }
    for (int64_t k = 0; k < padded_rows; k++, fine += 2 * lanes) {
        for (int l = 0; l < lanes; l++) {
            wold_get_root(table, k < rows && l < columns ? k * l * step : 0, fine + l,
                          fine + lanes + l);
        }
    }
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
    /* 128 leaves both sides of the half-length rectangle a multiple of every vector. */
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

bool wold_is_smooth(int64_t length) {
    for (int factor = 2; factor <= WOLD_LARGEST_RADIX; factor++) {
        while (length % factor == 0) length /= factor;
    }
    return length == 1;
}
