/* One stage of Burg's lattice, on n forward and n backward prediction errors:
 *     forward[t] -= partial backward[t],   backward[t] -= partial forward[t].
 *
 * The next stage pairs forward[t + 1] with backward[t]. Returns the sum of those n - 1 products,
 * and sets `squares` to the sum of all 2 n squares. Each array is followed by a vector of spare
 * room. */
#include "kernels/lanes.h"
#include "series.h"

double KERNEL(burg_step)(double *forward, double *backward, int64_t n, double partial,
                         double *squares) {
    lanes products = {0}, forward_squares = {0}, backward_squares = {0};
    store(forward + n, splat(0));
    store(backward + n, splat(0));
    for (int64_t t = 0; t < n; t += LANES) {
        lanes f = load(forward + t);
        lanes b = load(backward + t);
        lanes next = load(forward + t + 1) - partial * load(backward + t + 1);
        lanes new_f = f - partial * b, new_b = b - partial * f;
        store(forward + t, new_f);
        store(backward + t, new_b);
        products += next * new_b;
        forward_squares += new_f * new_f;
        backward_squares += new_b * new_b;
    }
    *squares = lane_sum(forward_squares + backward_squares);
    return lane_sum(products);
}
