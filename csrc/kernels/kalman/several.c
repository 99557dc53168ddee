/* The Kalman filter of filter.h with a model in each lane. */
#include "filter.h"

void KERNEL(score_by_kalman)(wold_interrupt interrupt, const wold_columns *columns,
                             const wold_expanded *models, const wold_kalman_state *start,
                             wold_kalman_outputs *outputs, wold_scores *scores, void *scratch) {
    wold_kalman_outputs none = {0};
    for (int first = 0; first < models->count; first += LANES) {
        wold_kalman_outputs *wanted = outputs && first == 0 ? outputs : &none;
#define SCORE(size)                                                                                \
    score_vector(size, interrupt, columns, models, first, start, wanted, scores, scratch)
        if (start->size == 2) SCORE(2);
        else if (start->size == 3) SCORE(3);
        else SCORE(start->size);
    }
}
