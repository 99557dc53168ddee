#include "arena.h"

#include <stdlib.h>
#include <string.h>

#include "kernels/kernels.h"

#ifndef __has_feature
#define __has_feature(feature) 0
#endif

/* The address sanitizer cannot see an overrun inside a block. Under it each request is a block of
 * its own, forbidden on both sides, and freed at the next reset. */
#if defined __SANITIZE_ADDRESS__ || __has_feature(address_sanitizer)
#include <sanitizer/asan_interface.h>
enum { SHARE_BLOCKS = false };
#else
#define ASAN_POISON_MEMORY_REGION(start, size) ((void)0)
#define ASAN_UNPOISON_MEMORY_REGION(start, size) ((void)0)
enum { SHARE_BLOCKS = true };
#endif

enum { ALIGNMENT = WOLD_MAX_LANES * sizeof(double), SMALLEST_BLOCK = SHARE_BLOCKS ? 1 << 16 : 1 };

struct wold_block {
    wold_block *older;
    size_t capacity;
    char *start;
};

static bool add_block(wold_arena *arena, size_t capacity) {
    if (capacity < SMALLEST_BLOCK) capacity = SMALLEST_BLOCK;
    wold_block *block = malloc(sizeof *block + ALIGNMENT + capacity);
    if (!block) return false;
    char *start = (char *)(block + 1);
    *block = (wold_block){arena->blocks, capacity, start + -(uintptr_t)start % ALIGNMENT};
    ASAN_POISON_MEMORY_REGION(start, ALIGNMENT + capacity);
    arena->blocks = block;
    arena->used = 0;
    return true;
}

void *wold_take(wold_arena *arena, int64_t count, size_t size) {
    bool sensible = count >= 0 && (uint64_t)count <= SIZE_MAX / 4 / size;
    size_t bytes = ((size_t)count * size + ALIGNMENT - 1) / ALIGNMENT * ALIGNMENT;
    bool fits = SHARE_BLOCKS && arena->blocks && bytes <= arena->blocks->capacity - arena->used;
    if (!sensible || !(fits || add_block(arena, bytes))) {
        arena->failed = true;
        return NULL;
    }
    char *piece = arena->blocks->start + arena->used;
    ASAN_UNPOISON_MEMORY_REGION(piece, (size_t)count * size);
    arena->used += bytes;
    arena->demand += bytes;
    return piece;
}

double *wold_take_padded(wold_arena *arena, int64_t count) {
    double *start = wold_take_doubles(arena, count + 2 * WOLD_MARGIN);
    if (!start) return NULL;
    memset(start, 0, WOLD_MARGIN * sizeof *start);
    memset(start + WOLD_MARGIN + count, 0, WOLD_MARGIN * sizeof *start);
    return start + WOLD_MARGIN;
}

void wold_arena_reset(wold_arena *arena) {
    if (!SHARE_BLOCKS) wold_arena_free(arena);
    /* One block that holds it all next time, and somewhat more. If there is none to be had,
     * wold_take will say so. */
    if (arena->blocks && arena->blocks->older) {
        size_t demand = arena->demand;
        wold_arena_free(arena);
        add_block(arena, demand + demand / 2);
    }
    arena->used = arena->demand = 0;
    arena->failed = false;
}

void wold_arena_free(wold_arena *arena) {
    while (arena->blocks) {
        wold_block *older = arena->blocks->older;
        free(arena->blocks);
        arena->blocks = older;
    }
    *arena = (wold_arena){0};
}
