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
    if (arena->failed) return false;
    wold_expand(&kalman->models, 0, model, integrated);
    if (resume) kalman->start = *resume;
    else if (!start_from_data(kalman)) return false;

    /* Merging costs size^3, so let factors pile up for a while between merges. */
    wold_kalman_state *start = &kalman->start;
    int64_t all =
        start->rank + wold_count_nan(kalman->columns.values[columns.count - 1], kalman->columns.n);
    int64_t enough = start->diffuse + size + size / 4 + 2;
    start->room = (int)(all < enough ? all : enough);
    return true;
}

/* From this size on, one model is faster with the vectors along its state. */
enum { SHORTEST_LONG_STATE = 16 };

/* Scores the first `count` of kalman->models on the first n values. */
static void score(wold_kalman *kalman, int count, int64_t n, wold_kalman_outputs *outputs,
                  wold_scores *scores) {
    const wold_kernel_table *kernels = wold_kernels();
    wold_workspace *workspace = kalman->workspace;
    wold_columns columns = kalman->columns;
    wold_kalman_state start = kalman->start;
    columns.n = n;
    columns.count -= kalman->first_column;
    columns.values += kalman->first_column;
    columns.means += kalman->first_column;
    start.predictions += kalman->first_column * start.spacing;
    kalman->models.count = count;

    const bool alone = count == 1 && start.size >= SHORTEST_LONG_STATE;
    wold_arena_reset(&workspace->brief);
    void *scratch = wold_take_briefly(
        workspace, wold_kalman_scratch_vectors(&kalman->models, columns.count, &start),
        (size_t)(alone ? 1 : kernels->lanes) * sizeof(double));
    if (!scratch) return;
    wold_begin_flushing(workspace);
    (alone ? kernels->score_one_by_kalman : kernels->score_by_kalman)(
        wold_interrupt_of(workspace), &columns, &kalman->models, &start, outputs, scores, scratch);
    wold_end_flushing(workspace);
}

/* Once the filter has settled, the residuals of the data's differences obey the model's own
 * recursion. */
static void continue_residuals(const wold_kalman *kalman, int64_t from,
                               wold_kalman_outputs *outputs) {
    const wold_sparse *ar = &kalman->models.ar, *ma = &kalman->models.ma;
    const int stride = kalman->models.stride, data = kalman->columns.count - 1;
    const double *x = kalman->columns.values[data], mean = kalman->columns.means[data];
    double *residuals = outputs->residuals;
    wold_begin_flushing(kalman->workspace);
    for (int64_t t = from; t < kalman->columns.n; t++) {
        if (t % 256 == 0 &&
            wold_report_work(kalman->workspace, 256 * (4.0 + ar->count + ma->count)))
            break;
        double residual = x[t] - mean;
        for (int k = 0; k < ar->count; k++)
            residual -= ar->values[k * stride] * (x[t - ar->lags[k]] - mean);
        for (int k = ma->count - 1; k >= 0; k--)
            residual -= ma->values[k * stride] * residuals[t - ma->lags[k]];
        residuals[t] = residual;
        if (outputs->variances) outputs->variances[t] = 1;
    }
    wold_end_flushing(kalman->workspace);
}

void wold_kalman_run(wold_kalman *kalman, const wold_arima *model, wold_kalman_outputs *outputs,
                     wold_scores *scores) {
    const int64_t n = kalman->columns.n;
    for (int l = 0; l < WOLD_MAX_LANES; l++)
        wold_expand(&kalman->models, l, model, kalman->integrated);
    const bool only_residuals = outputs->residuals && !outputs->end && !outputs->products;
    const int64_t settled = only_residuals && !kalman->integrated ? wold_model_memory(model, n) : n;
    score(kalman, 1, settled < n ? settled : n, outputs, scores);
    if (settled < n && !wold_is_cut_short(kalman->workspace))
        continue_residuals(kalman, settled, outputs);
}

void wold_kalman_score_models(wold_kalman_scorer *scorer, const wold_products *models,
                              bool fit_mean, wold_kalman_outputs *outputs, wold_scores *scores) {
    wold_kalman *kalman = &scorer->kalman;
    if (!scorer->ready) {
        scorer->model = wold_arima_like(&scorer->largest, &scorer->workspace->arena);
        if (scorer->workspace->arena.failed) return;
        wold_clear_lags(&scorer->model);
        scorer->ready =
            wold_kalman_init(kalman, scorer->workspace, &scorer->model, WOLD_MOST_MODELS, 0,
                             scorer->columns, scorer->integrated, NULL);
        if (!scorer->ready) return;
    }
    wold_products_get(models, 0, &scorer->model);
    kalman->first_column = !fit_mean;
    kalman->start.size = size_needed(&scorer->model, kalman->integrated);
    if (models->count == 1) {
        wold_kalman_run(kalman, &scorer->model, outputs, scores);
        return;
    }
    /* One model past a whole number of vectors is cheaper alone. */
    int count = models->count;
    if (count % wold_kernels()->lanes == 1 && kalman->start.size >= SHORTEST_LONG_STATE) {
        count--;
        wold_products_get(models, count, &scorer->model);
        wold_scores last = {scores->squares + count, scores->log_det + count,
                            scores->objective + count, scores->error + count};
        wold_kalman_run(kalman, &scorer->model, &(wold_kalman_outputs){0}, &last);
    }
    for (int i = 0; i < wold_round_up(count, wold_kernels()->lanes); i++) {
        wold_products_get(models, i, &scorer->model);
        wold_expand(&kalman->models, i, &scorer->model, kalman->integrated);
    }
    score(kalman, count, kalman->columns.n, outputs, scores);
}
