#include "kalman.h"

#include <math.h>
#include <string.h>

/* v holds the values that start the differences. Puts in `next` the levels that follow if every
 * difference equals `mean`. */
static void continue_levels(const wold_kalman *kalman, double *v, double mean, double *next) {
    const wold_sparse *differences = &kalman->models.differences;
    const int lost = differences->degree, size = kalman->start.size;
    wold_ar_recursion(kalman->workspace, differences, kalman->models.stride, mean, false, v, lost,
                      lost + size);
    memcpy(next, v + lost, (size_t)size * sizeof *v);
}

static bool start_from_data(wold_kalman *kalman) {
    wold_arena *arena = &kalman->workspace->arena;
    wold_columns *columns = &kalman->columns;
    wold_kalman_state *start = &kalman->start;
    const int lost = kalman->models.differences.degree, size = start->size;
    const double *data = columns->values[columns->count - 1];
    start->rank = start->diffuse = (int)wold_count_nan(data, lost);
    start->predictions = wold_take_doubles(arena, (int64_t)columns->count * size);
    start->factors = wold_take_doubles(arena, (int64_t)start->rank * size);
    double *v = wold_take_doubles(arena, lost + size);
    const double **rest = wold_take(arena, columns->count, sizeof *rest);
    if (arena->failed) return false;
    for (int c = 0; c < columns->count; c++) {
        const double *x = columns->values[c];
        for (int t = 0; t < lost; t++) {
            const double previous = t > 0 ? v[t - 1] : 0; /* any value serves at a gap */
            v[t] = x && !isnan(x[t]) ? x[t] : previous;
        }
        continue_levels(kalman, v, columns->means[c], start->predictions + (int64_t)c * size);
        rest[c] = x ? x + lost : NULL;
    }
    for (int gap = 0, c = 0; gap < lost; gap++) {
        if (!isnan(data[gap])) continue;
        for (int t = 0; t < lost; t++) v[t] = t == gap;
        continue_levels(kalman, v, 0, start->factors + (int64_t)c++ * size);
    }
    columns->values = rest;
    columns->n -= lost;
    return true;
}

static int size_needed(const wold_arima *model, bool integrated) {
    const int ar = wold_ar_degree(model), ma = wold_ma_degree(model);
    if (integrated) return wold_state_size(model);
    return ar > ma ? ar : ma + 1;
}

bool wold_kalman_init(wold_kalman *kalman, wold_workspace *workspace, const wold_arima *model,
                      int stride, int size, wold_columns columns, bool integrated,
                      const wold_kalman_state *resume) {
    wold_arena *arena = &workspace->arena;
    if (size == 0) size = size_needed(model, integrated);
    *kalman = (wold_kalman){workspace, .columns = columns, .start = {size, .spacing = size},
                            .integrated = integrated};
    wold_expanded_init(&kalman->models, model, stride, arena);
    if (!wold_scores_init(&kalman->scores, stride, arena)) return false;
    wold_expand(&kalman->models, 0, model, integrated);
    if (resume) kalman->start = *resume;
    else if (!start_from_data(kalman)) return false;

    /* Merging costs size^3, so let factors pile up for a while between merges. */
    wold_kalman_state *start = &kalman->start;
    int64_t all =
        start->rank + wold_count_nan(kalman->columns.values[columns.count - 1], kalman->columns.n);
    int64_t enough = start->diffuse + size + size / 4 + 2;
    start->room = (int)(all < enough ? all : enough);
    kalman->scratch =
        wold_take(arena, wold_kalman_scratch_vectors(&kalman->models, columns.count, start),
                  (size_t)wold_kernels()->lanes * sizeof(double));
    return !arena->failed;
}

void wold_kalman_resize(wold_kalman *kalman, const wold_arima *model) {
    kalman->start.size = size_needed(model, kalman->integrated);
}

void wold_kalman_score(wold_kalman *kalman, int count, wold_kalman_outputs *outputs) {

    wold_columns columns = kalman->columns;
    wold_kalman_state start = kalman->start;
    columns.count -= kalman->first_column;
    columns.values += kalman->first_column;
    columns.means += kalman->first_column;
    start.predictions += kalman->first_column * start.spacing;
    kalman->models.count = count;
    wold_begin_flushing(kalman->workspace);
    wold_kernels()->score_by_kalman(wold_interrupt_of(kalman->workspace), &columns, &kalman->models,
                                    &start, outputs, &kalman->scores, kalman->scratch);
    wold_end_flushing(kalman->workspace);
}

void wold_kalman_score_one(wold_kalman *kalman, const wold_arima *model,
                           wold_kalman_outputs *outputs) {
    for (int l = 0; l < WOLD_MAX_LANES; l++)
        wold_expand(&kalman->models, l, model, kalman->integrated);
    wold_kalman_score(kalman, 1, outputs);
}
