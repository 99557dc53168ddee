/* The two kernels that score models from the sums of steady.h. filter.h and summary.h give their
 * equations and arguments. They share their code for each order, which shortens the build. */
#include "filter.h"
#include "summary.h"

typedef enum { BY_FILTER, BY_SUMMARY } method;

INLINE void score(int p, int q, method by, const wold_sample *sample, const wold_models *models,
                  int64_t memory, wold_scores *scores, lanes *scratch) {
    for (int first = 0; first < models->count; first += LANES) {
        lanes *rest = scratch;
        presample o = integrate_presample(p, q, sample, models, first, NULL, &rest);
        steady_sums sums = {.with_h = carve(&rest, q * COLUMNS)};
        if (by == BY_FILTER) filter_sums(p, q, sample, memory, &o, &sums, rest);
        else summary_sums(p, q, sample, memory, &o, &sums, rest);
        score_from_sums(q, sample, &o, &sums, scores, first, rest);
    }
}

/* The orders that have code of their own, as X(p, q). The first that matches is used. */
enum { ANY = -1 };
/* clang-format off */
#define ORDERS(X) \
    X(1, 1) X(1, 2) X(1, 3) X(2, 1) X(2, 2) X(2, 3) X(3, 1) X(3, 2) X(3, 3) \
    X(ANY, 0) X(ANY, 1) X(ANY, 2) X(ANY, 3) X(ANY, 4) X(ANY, 5) X(ANY, ANY)
/* clang-format on */

/* One function for each, since the time to compile a function grows faster than its length. With
 * both orders fixed, the scratch is local and so can live in registers. */
#define DEFINE(P, Q)                                                                               \
    __attribute__((noinline)) static void score_##P##_##Q(                                         \
        method by, const wold_sample *sample, const wold_models *models, int64_t memory,           \
        wold_scores *scores, lanes *scratch) {                                                     \
        lanes local[P == ANY ? 1 : WOLD_ARMA_SCRATCH_VECTORS(P, Q)];                               \
        score(P == ANY ? models->p : P, Q == ANY ? models->q : Q, by, sample, models, memory,      \
              scores, P == ANY ? scratch : local);                                                 \
    }
ORDERS(DEFINE)

static void score_any(method by, const wold_sample *sample, const wold_models *models,
                      int64_t memory, wold_scores *scores, lanes *scratch) {
#define CALL(P, Q)                                                                                 \
    if ((P == ANY || models->p == P) && (Q == ANY || models->q == Q)) {                            \
        score_##P##_##Q(by, sample, models, memory, scores, scratch);                              \
        return;                                                                                    \
    }
    ORDERS(CALL)
}

void KERNEL(score_by_filter)(const wold_sample *sample, const wold_models *models, int64_t memory,
                             wold_scores *scores, void *scratch) {
    score_any(BY_FILTER, sample, models, memory, scores, scratch);
}

void KERNEL(score_by_summary)(const wold_sample *sample, const wold_models *models, int64_t memory,
                              wold_scores *scores, void *scratch) {
    score_any(BY_SUMMARY, sample, models, memory, scores, scratch);
}
