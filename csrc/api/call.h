/* What every function of wold.h does before and after its work. */
#ifndef WOLD_CALL_H
#define WOLD_CALL_H

#include "base/workspace.h"

enum { WOLD_LARGEST_STRUCT = 4096 }; /* a size past it was never set */

/* The size of a struct in the first version, whose last field this was. */
#define WOLD_SIZE_THROUGH(type, field) (offsetof(type, field) + sizeof((type *)0)->field)

typedef struct {
    wold_workspace *workspace; /* the caller's, or `own` */
    wold_workspace own;
    wold_arena buffers; /* the core resets the workspace's arenas, but never this one */
} wold_call;

wold_workspace *wold_begin(wold_call *call, wold_workspace *given);
wold_status wold_end(wold_call *call, wold_status status);

/* Whether `values` can be an array of `count` doubles. */
static inline bool wold_is_array(const double *values, int64_t count) {
    return count == 0 || (values && count > 0 && (uint64_t)count <= SIZE_MAX / 64);
}

/* Copies a caller's struct, of whatever version, into one of ours. Fields that it lacks become 0.
 * False if it is smaller than `least`, or sets a field that this version does not know. */
bool wold_read_struct(void *ours, size_t size, size_t least, const void *theirs);

/* Unless `values` is NULL. */
void wold_fill(double *values, int64_t count, double value);

#endif
