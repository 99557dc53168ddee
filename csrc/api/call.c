#include "call.h"

#include <string.h>

wold_workspace *wold_begin(wold_call *call, wold_workspace *given) {
    if (!given) call->own = (wold_workspace){0};
    call->workspace = given ? given : &call->own;
    call->buffers = (wold_arena){0};
    call->workspace->stopped = false;
    wold_arena_reset(&call->workspace->kept);
    return call->workspace;
}

wold_status wold_end(wold_call *call, wold_status status) {
    wold_arena_free(&call->buffers);
    if (call->workspace == &call->own) wold_workspace_release(&call->own);
    return status;
}

bool wold_read_struct(void *ours, size_t size, size_t least, const void *theirs) {
    int64_t given = 0;
    if (theirs) memcpy(&given, theirs, sizeof given);
    if (given < (int64_t)least || given > WOLD_LARGEST_STRUCT) return false;
    for (size_t i = size; i < (size_t)given; i++) {
        if (((const char *)theirs)[i]) return false;
    }
    memset(ours, 0, size);
    memcpy(ours, theirs, (size_t)given < size ? (size_t)given : size);
    return true;
}

void wold_fill(double *values, int64_t count, double value) {
    for (int64_t i = 0; values && i < count; i++) values[i] = value;
}
