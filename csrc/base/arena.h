/* Scratch memory that one thread reuses from series to series. */
#ifndef WOLD_ARENA_H
#define WOLD_ARENA_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef struct wold_block wold_block;

/* Starts as all zeros. */
typedef struct {
    wold_block *blocks;
    size_t used;   /* of the newest block */
    size_t demand; /* bytes handed out since the last reset */
    bool failed;   /* stays set until the next reset, so one test covers several requests */
} wold_arena;

/* Uninitialised memory that starts on a vector, or NULL. */
void *wold_take(wold_arena *arena, int64_t count, size_t size);

static inline double *wold_take_doubles(wold_arena *arena, int64_t count) {
    return wold_take(arena, count, sizeof(double));
}

/* Room for `count` values, with WOLD_MARGIN zeros on both sides. */
double *wold_take_padded(wold_arena *arena, int64_t count);

/* Takes back everything that was handed out, and keeps the memory. */
void wold_arena_reset(wold_arena *arena);
void wold_arena_free(wold_arena *arena);

#endif
