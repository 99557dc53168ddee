/* The state of the Kalman filter in filter.h. */
#ifndef WOLD_KERNELS_KALMAN_STATE_H
#define WOLD_KERNELS_KALMAN_STATE_H

#include "kalman.h"
#include "kernels/likelihood.h"

enum { STEPS_PER_SWEEP = LANES == 8 ? 4 : 2 }; /* what the registers hold */
_Static_assert((int)STEPS_PER_SWEEP <= (int)WOLD_KALMAN_SPARE,
               "a sweep looks that far past the state");

typedef struct {
    int size, length; /* vectors have room for one more value, which the AR recursion gives */
    int spacing;      /* of the columns' predictions, which like g and b have room for a sweep */
    int rank, diffuse;
    const wold_sparse *integrated_ar;
    lanes *ar, *g, *b, *gain, *predictions, *factors;
    bool settled; /* b has vanished, so g no longer changes */
} filter;

#define FACTOR(c) (f->factors + (int64_t)(c) * f->length)

INLINE lanes term(const wold_sparse *polynomial, int k, int stride, int first) {
    return load(polynomial->values + k * stride + first);
}

/* Sets v[size] by the AR recursion. */
INLINE void extend(int size, const filter *f, lanes *v, lanes intercept) {
    for (int k = 0; k < f->integrated_ar->count; k++)
        intercept += f->ar[k] * v[size - f->integrated_ar->lags[k]];
    v[size] = intercept;
}

/* With one model, the loops along the state take a register's worth of places at a time. */
typedef double places __attribute__((vector_size(8 * REGISTER_LANES), aligned(8), may_alias));
#define PLACES(v) (*(places *)(v))
#define FOR_WHOLE_REGISTERS(j, count)                                                              \
    for (; LANES == 1 && (j) + REGISTER_LANES <= (count); (j) += REGISTER_LANES)

/* to[j] = from[j] + scale by[j], for j < count. `from` may be `to`, or lie ahead of it. */
INLINE void add_multiple(int count, lanes *to, const lanes *from, lanes scale, const lanes *by) {
    int j = 0;
    FOR_WHOLE_REGISTERS (j, count) PLACES(to + j) = PLACES(from + j) + scale[0] * PLACES(by + j);
    for (; j < count; j++) to[j] = from[j] + scale * by[j];
}

/* v[j] = v[j + 1] + scale by[j + 1] */
INLINE void move_on(int size, lanes *v, lanes scale, const lanes *by) {
    add_multiple(size, v, v + 1, scale, by + 1);
}

#endif
