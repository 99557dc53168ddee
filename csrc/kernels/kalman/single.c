/* The Kalman filter of filter.h for the first model alone, with the vectors along its state. That
 * suits residuals and end states at long periods. Its scratch is counted in doubles. */
#define WOLD_ONE_LANE
#include "filter.h"

void KERNEL(score_one_by_kalman)(wold_interrupt interrupt, const wold_columns *columns,
                                 const wold_expanded *models, const wold_kalman_state *start,
                                 wold_kalman_outputs *outputs, wold_scores *scores, void *scratch) {
    wold_kalman_outputs none = {0};
    score_vector(start->size, interrupt, columns, models, 0, start, outputs ? outputs : &none,
                 scores, scratch);
}
