# The fingerprint by which `compare` knows a series. It depends on the order of the values, and is
# made of integer sums, so every processor gives the same. Saved fits hold it: never change it.

cdef enum:
    LANES = 4
    RUN_ROWS = 63  # odd, so that changing the sign of every value does not cancel
    RUN_LENGTH = 252  # LANES * RUN_ROWS
    MOST_RUNS = 16  # reading all of a long series would add several per cent to the fastest fits


cdef uint64_t fingerprint_of(
        const double *values, int64_t length, int64_t observed) noexcept nogil:
    """Hash the values between the padding: all, or evenly spread runs that include the ends."""
    cdef double copy[RUN_LENGTH]
    cdef const double *run
    cdef int64_t first, end, k, start, t
    c.wold_trim(values, length, &first, &end)
    cdef int64_t n = end - first
    cdef int64_t runs = min((n + RUN_LENGTH - 1) // RUN_LENGTH, MOST_RUNS)
    cdef uint64_t digest = n
    for k in range(runs):
        start = k * (n - RUN_LENGTH) // (runs - 1) if runs > 1 else 0
        run = values + first + start
        if observed < n or n < RUN_LENGTH:
            memset(copy, 0, sizeof(copy))
            for t in range(min(n, RUN_LENGTH)):
                copy[t] = INFINITY if isnan(run[t]) else run[t]  # the bits of NaN vary
            run = copy
        digest = add_run(digest, run)
    return digest


cdef inline uint64_t add_run(uint64_t digest, const double *run) noexcept nogil:
    """Mix in Fletcher's checksums of each lane: the sum of the bits, and of its partial sums."""
    cdef uint64_t sums[LANES]
    cdef uint64_t weighted[LANES]
    cdef int row, lane
    for lane in range(LANES):
        sums[lane] = weighted[lane] = 0
    for row in range(RUN_ROWS):
        # Written out, so that the compiler keeps the lanes in vector registers.
        add_value(run[LANES * row], &sums[0], &weighted[0])
        add_value(run[LANES * row + 1], &sums[1], &weighted[1])
        add_value(run[LANES * row + 2], &sums[2], &weighted[2])
        add_value(run[LANES * row + 3], &sums[3], &weighted[3])
    for lane in range(LANES):
        digest = mix(mix(digest ^ sums[lane]) ^ weighted[lane])
    return digest


cdef inline void add_value(double value, uint64_t *total, uint64_t *weighted) noexcept nogil:
    cdef uint64_t bits
    value += 0.0  # turns -0 into 0
    memcpy(&bits, &value, sizeof(bits))
    total[0] += bits
    weighted[0] += total[0]


cdef inline uint64_t mix(uint64_t bits) noexcept nogil:
    return (bits ^ bits >> 32) * 0x9E3779B97F4A7C15ULL  # 2^64 over the golden ratio, which is odd
