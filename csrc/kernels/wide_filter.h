/* The state of the filter in wide.c. */
#ifndef WOLD_KERNELS_WIDE_FILTER_H
#define WOLD_KERNELS_WIDE_FILTER_H

#include "arma.h"

enum { STEPS_PER_SWEEP = LANES == 8 ? 4 : 2 }; /* what the registers hold */
_Static_assert((int)STEPS_PER_SWEEP <= (int)WOLD_WIDE_SPARE,
               "a sweep looks that far past the state");

typedef struct {
    int size, length; /* vectors have room for one more value, which the AR recursion gives */
    int spacing;      /* of the columns' predictions, which like g and b have room for a sweep */
    int rank, diffuse;
    const wold_sparse *whole;
    lanes *ar, *g, *b, *gain, *predictions, *factors;
    bool settled; /* b has vanished */
} filter;

#define FACTOR(c) (f->factors + (int64_t)(c) * f->length)

INLINE lanes term(const wold_sparse *polynomial, int k, int stride, int first) {
    return load(polynomial->values + k * stride + first);
}

INLINE void extend(int size, const filter *f, lanes *v, lanes intercept) {
    for (int k = 0; k < f->whole->count; k++) intercept += f->ar[k] * v[size - f->whole->lags[k]];
    v[size] = intercept;
}

/* v[j] = v[j + 1] + scale by[j + 1] */
INLINE void move_on(int size, lanes *v, lanes scale, const lanes *by) {
    for (int j = 0; j < size; j++) v[j] = v[j + 1] + scale * by[j + 1];
}

#endif
