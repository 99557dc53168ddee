/* A vector of doubles as wide as the instruction set being compiled for, and no wider. */
#ifndef WOLD_LANES_H
#define WOLD_LANES_H

#include <stdbool.h>
#include <stdint.h>
#include <string.h>

#if defined(__AVX512F__)
#define REGISTER_LANES 8
#elif defined(__AVX2__)
#define REGISTER_LANES 4
#else
#define REGISTER_LANES 2
#endif

/* A file may ask for a single lane, and then has no shuffles. */
#ifdef WOLD_ONE_LANE
#define LANES 1
#else
#define LANES REGISTER_LANES
#endif

typedef double lanes __attribute__((vector_size(8 * LANES)));
typedef int64_t lane_bits __attribute__((vector_size(8 * LANES)));

/* Inlined into callers that pass constant orders, so that loops unroll and arrays stay in
 * registers. Under sanitizers all those copies take minutes to compile. */
#ifdef WOLD_QUICK_BUILD
#define INLINE static inline
#else
#define INLINE static inline __attribute__((always_inline))
#endif
#define UNROLL _Pragma("GCC unroll 16") /* for constant counts */
#define UNROLL_2 _Pragma("GCC unroll 2")
#define UNROLL_4 _Pragma("GCC unroll 4")

/* Stops the compiler from loading a vector anew for each use of it. */
#ifdef __x86_64__
#define KEEP_IN_REGISTER(v) __asm__("" : "+v"(v))
#else
#define KEEP_IN_REGISTER(v) (void)(v)
#endif

/* The opposite, for what a pointer points to: spreading a number over the lanes is free from
 * memory, but not from a register. */
#define LOAD_ANEW(pointer) __asm__("" : "+r"(pointer))

#if defined(__clang__)
#define SHUFFLE(a, b, ...) __builtin_shufflevector(a, b, __VA_ARGS__)
#else
#define SHUFFLE(a, b, ...) __builtin_shuffle(a, b, (lane_bits){__VA_ARGS__})
#endif

/* Subtracting +0 keeps every value, -0 included, so this is a bare broadcast. */
INLINE lanes splat(double x) { return x - (lanes){0}; }

INLINE lanes load(const double *from) {
    lanes v;
    memcpy(&v, from, sizeof v);
    return v;
}

INLINE void store(double *to, lanes v) { memcpy(to, &v, sizeof v); }

INLINE lanes choose(lane_bits mask, lanes yes, lanes no) {
    return (lanes)(((lane_bits)yes & mask) | ((lane_bits)no & ~mask));
}

INLINE lanes magnitude(lanes v) { return (lanes)((lane_bits)v & INT64_MAX); }

INLINE lanes square_root(lanes v) {
#if LANES > 2
    /* The intrinsic is in immintrin.h, which takes longer to read than most kernels to compile. */
    __asm__("vsqrtpd %0, %0" : "+v"(v));
    return v;
#elif LANES == 2
    return (lanes){__builtin_sqrt(v[0]), __builtin_sqrt(v[1])};
#else
    return (lanes){__builtin_sqrt(v[0])};
#endif
}

/* b where either is NaN. */
INLINE lanes larger(lanes a, lanes b) { return choose(a > b, a, b); }

INLINE bool all_lanes(lane_bits mask) {
    int64_t all = -1;
    for (int l = 0; l < LANES; l++) all &= mask[l];
    return all != 0;
}

INLINE double largest_lane(lanes v) {
    double largest = v[0];
    for (int l = 1; l < LANES; l++) largest = v[l] > largest ? v[l] : largest;
    return largest;
}

#if LANES > 1
#if LANES == 8
#define EVENS 0, 2, 4, 6, 8, 10, 12, 14
#define ODDS 1, 3, 5, 7, 9, 11, 13, 15
#define BACKWARDS 7, 6, 5, 4, 3, 2, 1, 0
#define COUNTING 0, 1, 2, 3, 4, 5, 6, 7
#elif LANES == 4
#define EVENS 0, 2, 4, 6
#define ODDS 1, 3, 5, 7
#define BACKWARDS 3, 2, 1, 0
#define COUNTING 0, 1, 2, 3
#else
#define EVENS 0, 2
#define ODDS 1, 3
#define BACKWARDS 1, 0
#define COUNTING 0, 1
#endif

/* Every other element of a followed by b. */
INLINE lanes evens(lanes a, lanes b) { return SHUFFLE(a, b, EVENS); }
INLINE lanes odds(lanes a, lanes b) { return SHUFFLE(a, b, ODDS); }
INLINE lanes reversed(lanes v) { return SHUFFLE(v, v, BACKWARDS); }
INLINE lanes lane_numbers(void) { return (lanes){COUNTING}; }

INLINE double lane_sum(lanes v) {
    UNROLL for (int width = LANES; width > 1; width /= 2) v = evens(v, v) + odds(v, v);
    return v[0];
}

INLINE void transpose(lanes rows[LANES]) {
    UNROLL for (int width = LANES; width > 1; width /= 2) {
        lanes next[LANES];
        UNROLL for (int i = 0; i < LANES / 2; i++) {
            next[i] = evens(rows[2 * i], rows[2 * i + 1]);
            next[i + LANES / 2] = odds(rows[2 * i], rows[2 * i + 1]);
        }
        UNROLL for (int i = 0; i < LANES; i++) rows[i] = next[i];
    }
}

#endif

/* Hands out `count` vectors from scratch memory. */
INLINE lanes *carve(lanes **scratch, int64_t count) {
    lanes *start = *scratch;
    *scratch += count;
    return start;
}

#endif
