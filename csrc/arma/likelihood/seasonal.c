#include "seasonal.h"

#include "arma/polynomial.h"

/* A first guess at wold_seasonal.variance, and how far the next model's may exceed the
 * last one's. */
static const double USUAL_VARIANCE = 100, MARGIN = 3;
/* The multiply-adds of lag products that take as long as one cycle of these paths. */
static const double PRODUCTS_PER_CYCLE = 6;
/* Past this many cycles one pass of the Kalman filter takes about a second, and a search on it many
 * minutes. The cycles path is then kept up to this error for each value. */
static const double SLOW_KALMAN = 1e9, ERROR_PER_VALUE_TO_AVOID_IT = 1e-9;

void wold_seasonal_init(wold_seasonal *seasonal, wold_series *series, const wold_arima *largest) {
    static const double MEANS[] = {-1, 0}; /* zeros less a mean of -1 are a column of ones */
    const double **values = wold_take(&series->workspace->arena, 2, sizeof *values);
    if (!values) return;
    values[0] = NULL;
    values[1] = series->x;
    *seasonal = (wold_seasonal){series, .variance = USUAL_VARIANCE, .run_outs = USUAL_VARIANCE};
    seasonal->kalman =
        (wold_kalman_scorer){series->workspace, *largest, {2, values, MEANS, series->n}};
    /* A seasonal MA part can need lag products almost as far apart as the series is long. The
     * longest series do without those, to save memory. */
    if (wold_has_seasonal_lags(largest))
        series->fourier_length = wold_fast_length(
            series->n + (series->n < WOLD_LONG_SERIES ? series->n : series->n / 2));
}

/* What the values at an end of the series, or its run-out, can add to the sum of squares. */
static double size_of_ends(const wold_seasonal *seasonal, const wold_active_factors *active) {
    return seasonal->variance * (1 + active->ar_degree + active->ma_degree) +
           2 * seasonal->run_outs;
}

/* The summary's formula takes the impulse response to have died away within the series. This is
 * about what it is out by. */
static double bias_from_length(const wold_seasonal *seasonal, const wold_active_factors *active) {
    const double room = (double)seasonal->series->n - active->ar_degree - active->ma_degree;
    double squares = 0;
    for (int f = 0; f < active->models.factor_count; f++)
        squares += active->memory[f] * active->memory[f];
    if (room <= 0) return INFINITY;
    return squares > 0 ? (1 + active->ma_degree + seasonal->run_outs) *
                             exp(-WOLD_NEGLIGIBLE_LOG * room / sqrt(squares))
                       : 0;
}

/* Follows each impulse response until what is left, times the size of what it multiplies, is below
 * `bias`. Returns the cost, or infinity if the series is too short for this path. */
static double plan_summary(const wold_seasonal *seasonal, const wold_active_factors *active,
                           double bias, wold_reach *reach) {
    if (!(bias_from_length(seasonal, active) <= bias)) return INFINITY;
    const double n = (double)seasonal->series->n;
    const double of_lags = log(MARGIN * seasonal->variance * n / bias) / WOLD_NEGLIGIBLE_LOG;
    const double of_values =
        log(MARGIN * size_of_ends(seasonal, active) / bias) / WOLD_NEGLIGIBLE_LOG;
    double lags = 0, values = 0, run_out = 0, cost = 1500;
    for (int f = 0; f < active->models.factor_count; f++) {
        const wold_factor_table *table = &active->models.factors[f];
        const double order = fmax(table->p, table->q), own = order * table->period;
        if (lags >= n) return INFINITY;
        lags += own + of_lags * active->memory[f];
        values += own + of_values * active->memory[f];
        run_out += own + of_values / 2 * active->memory[f]; /* it enters squared */
        reach->lags[f] = (int64_t)fmin(lags, n - 1);
        reach->values[f] = (int64_t)fmin(values, n);
        const double step = table->period == 1 ? fmax(4, order) : 0.5 + order;
        cost +=
            step * (double)(reach->lags[f] + 2 * reach->values[f]) + 3 * own + 20 * order * order;
        if (active->models.factor_count > 1) cost += order * order * order;
    }
    reach->run_out = (int64_t)run_out;
    return cost + 2 * run_out * (3 + 2 * active->models.factor_count);
}

static void *take_vectors(wold_workspace *workspace, int64_t count) {
    wold_arena_reset(&workspace->brief);
    return wold_take_briefly(workspace, count, (size_t)wold_kernels()->lanes * sizeof(double));
}

static wold_sample sample_of(const wold_seasonal *seasonal) {
    const wold_series *series = seasonal->series;
    return (wold_sample){series->x,          series->n,
                         seasonal->fit_mean, series->sum,
                         series->lags,       .interrupt = wold_interrupt_of(series->workspace)};
}

/* Returns whether what it left out is below `bias`, now that the sizes are known. */
static bool score_by_summary(wold_seasonal *seasonal, const wold_active_factors *active,
                             const wold_reach *reach, double bias, wold_scores *scores) {
    wold_series *series = seasonal->series;
    wold_workspace *workspace = series->workspace;
    if (!wold_series_need_lags(series, reach->lags[active->models.factor_count - 1] + 1))
        return false;
    void *scratch = take_vectors(workspace, wold_summary_scratch_vectors(&active->models, reach));
    if (!scratch) return false;
    const wold_sample sample = sample_of(seasonal);
    wold_begin_flushing(workspace);
    const double run_outs =
        wold_kernels()->score_product_by_summary(&sample, &active->models, reach, scores, scratch);
    wold_end_flushing(workspace);
    if (workspace->stopped || !isfinite(scores->objective[0])) return false;

    const double assumed_variance = MARGIN * seasonal->variance,
                 assumed_ends = MARGIN * size_of_ends(seasonal, active);
    seasonal->variance = fmin(fmax(series->lags[0] / scores->squares[0], 1), 1 / DBL_EPSILON);
    seasonal->run_outs = fmin(run_outs / scores->squares[0] * (double)series->n, 1 / DBL_EPSILON);
    return seasonal->variance <= MARGIN * assumed_variance &&
           size_of_ends(seasonal, active) <= MARGIN * assumed_ends &&
           bias_from_length(seasonal, active) <= MARGIN * bias;
}

static void score_by_cycles(wold_seasonal *seasonal, const wold_active_factors *active,
                            const wold_split *split, wold_scores *scores) {
    wold_workspace *workspace = seasonal->series->workspace;
    void *scratch =
        take_vectors(workspace, wold_cycles_scratch_vectors(split, seasonal->series->n));
    if (!scratch) return;
    const wold_sample sample = sample_of(seasonal);
    wold_begin_flushing(workspace);
    wold_kernels()->score_by_cycles(&sample, &active->models, split, scores, scratch);
    wold_end_flushing(workspace);
}

static void score_by_kalman(wold_seasonal *seasonal, const wold_products *models,
                            wold_scores *scores) {
    double products[4];
    wold_kalman_score_models(&seasonal->kalman, models, seasonal->fit_mean,
                             &(wold_kalman_outputs){.products = products}, scores);
    if (wold_is_cut_short(seasonal->series->workspace)) return;
    scores->mean[0] = seasonal->fit_mean ? products[2] / products[0] : 0;
    scores->mean_precision[0] = products[0];
}

wold_path wold_seasonal_score(wold_seasonal *seasonal, const wold_products *models, wold_path path,
                              double tolerance, double bias, wold_scores *scores) {
    wold_series *series = seasonal->series;
    const wold_workspace *workspace = series->workspace;
    const bool automatic = path == WOLD_ANY_PATH;
    const int64_t n = series->n;
    const int columns = 1 + seasonal->fit_mean;
    if (wold_is_cut_short(workspace)) return path;
    tolerance = wold_reachable(tolerance, n);

    const wold_active_factors active = wold_find_active_factors(models, n);
    wold_reach reach;
    wold_split split;
    const double of_summary = plan_summary(seasonal, &active, bias, &reach);
    const double of_cycles = wold_plan_cycles(&active, n, columns, &split);
    const double of_kalman = wold_kalman_cost(&active, n, columns, 0, 0);
    const double of_filters = fmin(of_cycles, of_kalman);

    bool summarise = path == WOLD_SUMMARY_PATH && isfinite(of_summary);
    if (automatic && of_summary < of_filters) {
        const double saved = PRODUCTS_PER_CYCLE * of_filters * (seasonal->searching ? 4 : 1) *
                             (1 + models->count / WOLD_MAX_LANES);
        summarise = wold_lags_are_worth_it(series, reach.lags[active.models.factor_count - 1] + 1,
                                           saved, &seasonal->spent_on_filter);
    }
    if (summarise) {
        bool unbiased = score_by_summary(seasonal, &active, &reach, bias, scores);
        if (!unbiased && !wold_is_cut_short(workspace) &&
            plan_summary(seasonal, &active, bias, &reach) < (automatic ? of_filters : INFINITY) &&
            (!automatic || reach.lags[active.models.factor_count - 1] < series->lag_count))
            unbiased = score_by_summary(seasonal, &active, &reach, bias, scores);
        if (wold_is_cut_short(workspace)) return WOLD_SUMMARY_PATH;
        if (unbiased && (!automatic || wold_scores_accurate(scores, models->count, tolerance)))
            return WOLD_SUMMARY_PATH;
    }
    if (automatic ? of_cycles < of_kalman : path != WOLD_KALMAN_PATH && isfinite(of_cycles)) {
        score_by_cycles(seasonal, &active, &split, scores);
        const bool is_slow = of_kalman > SLOW_KALMAN;
        if (is_slow) tolerance = fmax(tolerance, ERROR_PER_VALUE_TO_AVOID_IT * (double)n);
        if (!automatic || wold_is_cut_short(workspace) ||
            wold_scores_accurate(scores, models->count, tolerance))
            return WOLD_CYCLES_PATH;
        if (is_slow && seasonal->may_decline) {
            seasonal->declined = true;
            scores->error[0] = INFINITY;
            return WOLD_CYCLES_PATH;
        }
    }
    score_by_kalman(seasonal, models, scores);
    return WOLD_KALMAN_PATH;
}
