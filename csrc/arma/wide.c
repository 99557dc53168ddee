#include "wide.h"

#include <math.h>
#include <string.h>

/* v holds the values that start the differences. Puts in `next` how they go on. */
static void go_on(const wold_wide *wide, double *v, double mean, double *next) {
    const wold_sparse *differences = &wide->models.differences;
    const int lost = differences->degree, size = wide->start.size;
    wold_recur(wide->workspace, differences, wide->models.stride, mean, false, v, lost,
               lost + size);
    memcpy(next, v + lost, (size_t)size * sizeof *v);
}

static bool start_afresh(wold_wide *wide) {
    wold_arena *arena = &wide->workspace->arena;
    wold_columns *columns = &wide->columns;
    wold_wide_state *start = &wide->start;
    const int lost = wide->models.differences.degree, size = start->size;
    const double *data = columns->values[columns->count - 1];
    start->rank = start->diffuse = (int)wold_count_nan(data, lost);
    start->predictions = wold_take_doubles(arena, (int64_t)columns->count * size);
    start->factors = wold_take_doubles(arena, (int64_t)start->rank * size);
    double *v = wold_take_doubles(arena, lost + size);
    const double **rest = wold_take(arena, columns->count, sizeof *rest);
    if (arena->failed) return false;
    for (int c = 0; c < columns->count; c++) {
        const double *x = columns->values[c];
        for (int t = 0; t < lost; t++) v[t] = !x ? 0 : !isnan(x[t]) ? x[t] : t ? v[t - 1] : 0;
        go_on(wide, v, columns->means[c], start->predictions + (int64_t)c * size);
        rest[c] = x ? x + lost : NULL;
    }
    for (int gap = 0, c = 0; gap < lost; gap++) {
        if (!isnan(data[gap])) continue;
        for (int t = 0; t < lost; t++) v[t] = t == gap;
        go_on(wide, v, 0, start->factors + (int64_t)c++ * size);
    }
    columns->values = rest, columns->n -= lost;
    return true;
}

static int size_needed(const wold_arima *model, bool integrated) {
    wold_arima seen = *model;
    if (!integrated) seen.d = seen.D = 0;
    return wold_state_size(&seen);
}

bool wold_wide_init(wold_wide *wide, wold_workspace *workspace, const wold_arima *model, int stride,
                    int size, wold_columns columns, bool integrated,
                    const wold_wide_state *resume) {
    wold_arena *arena = &workspace->arena;
    if (size == 0) size = size_needed(model, integrated);
    *wide = (wold_wide){workspace, .columns = columns, .start = {size, .spacing = size},
                        .integrated = integrated};
    wold_wide_models_init(&wide->models, model, stride, arena);
    if (!wold_scores_init(&wide->scores, stride, arena)) return false;
    wold_expand(&wide->models, 0, model, integrated);
    if (resume) wide->start = *resume;
    else if (!start_afresh(wide)) return false;

    /* Merging costs size^3, so let factors pile up for a while between merges. */
    wold_wide_state *start = &wide->start;
    int64_t all =
        start->rank + wold_count_nan(wide->columns.values[columns.count - 1], wide->columns.n);
    int64_t enough = start->diffuse + size + size / 4 + 2;
    start->room = (int)(all < enough ? all : enough);
    wide->scratch = wold_take(arena, wold_wide_scratch_vectors(&wide->models, columns.count, start),
                              (size_t)wold_kernels()->lanes * sizeof(double));
    return !arena->failed;
}

void wold_wide_resize(wold_wide *wide, const wold_arima *model) {
    wide->start.size = size_needed(model, wide->integrated);
}

void wold_wide_score(wold_wide *wide, int count, const wold_wide_trace *trace) {
    wold_sample reports = {.give_up = wold_lanes_give_up, .context = wide->workspace};
    wold_columns columns = wide->columns;
    wold_wide_state start = wide->start;
    columns.count -= wide->first_column, columns.values += wide->first_column;
    columns.means += wide->first_column, start.predictions += wide->first_column * start.spacing;
    wide->models.count = count;
    wold_begin_flushing(wide->workspace);
    wold_kernels()->score_wide(&reports, &columns, &wide->models, &start, trace, &wide->scores,
                               wide->scratch);
    wold_end_flushing(wide->workspace);
}

void wold_wide_score_one(wold_wide *wide, const wold_arima *model, const wold_wide_trace *trace) {
    for (int l = 0; l < WOLD_MAX_LANES; l++) wold_expand(&wide->models, l, model, wide->integrated);
    wold_wide_score(wide, 1, trace);
}
