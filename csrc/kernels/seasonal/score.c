/* S and D by cycles.h, with a model in each lane.
 *
 * sample->x: n > max(p, q) values.
 * models: with inner MA roots on or outside the unit circle.
 * scores: an entry for each model.
 * scratch: wold_cycles_scratch_vectors vectors. */
#include "presample.h"

static void score_vector(const wold_sample *sample, const wold_products *models, int first,
                         const wold_split *split, wold_scores *scores, lanes *scratch) {
    const int64_t n = sample->n, window = wold_cycles_window(split, n);
    cycles state = begin_cycles(models, split, first, false, n, sample->fit_mean, &scratch),
           *c = &state;
    lanes *y = carve(&scratch, window);
    restart_cycles(c, scratch);
    for (int64_t end = n, from; end > 0; end = from) {
        from = end > window ? end - window : 0;
        const int64_t remembered = at_most(c->memory, from);
        restart(&c->inner);
        filter_series(&c->inner, sample->x + from - remembered, 1, remembered, NULL);
        filter_series(&c->inner, sample->x + from, 1, end - from, y);
        if (!take_window(c, sample->interrupt, y, from, end)) return;
    }
    integrate_first_state(c, scratch);

    const int data = row_of(c, 0);
    lanes squares = SYSTEM(data, data), mean = {0}, precision = {0};
    lanes largest_term = larger(c->products[0], squares);
    if (sample->fit_mean) {
        precision = SYSTEM(data - 1, data - 1);
        mean = SYSTEM(data, data - 1) / precision;
        squares -= mean * SYSTEM(data, data - 1);
        largest_term += mean * mean * c->products[c->columns + 1];
    }
    write_scores(n, squares, c->log_det, largest_term, scores, first);
    store(scores->error + first, load(scores->error + first) + 4 * DBL_EPSILON * c->sensitivity);
    store(scores->mean + first, mean);
    store(scores->mean_precision + first, precision);
}

void KERNEL(score_by_cycles)(const wold_sample *sample, const wold_products *models,
                             const wold_split *split, wold_scores *scores, void *scratch) {
    for (int first = 0; first < models->count; first += LANES)
        score_vector(sample, models, first, split, scores, scratch);
}
