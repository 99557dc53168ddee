/* Runs the fuzz target without libFuzzer: `seeded FIRST COUNT` gives it the bytes of
 * those seeds. */
#include <signal.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size);

static char culprit[40];
static volatile int culprit_length;

static void name_the_seed(int signal) {
    _exit(write(STDERR_FILENO, culprit, (size_t)culprit_length) < 0 ? 1 : 128 + signal);
}

int main(int argc, char **argv) {
    if (argc != 3) return 2;
    signal(SIGABRT, name_the_seed);
    signal(SIGALRM, name_the_seed);
    for (long seed = atol(argv[1]), end = seed + atol(argv[2]); seed < end; seed++) {
        uint8_t bytes[160];
        uint64_t state = (uint64_t)seed * 0x9e3779b97f4a7c15u;
        for (size_t i = 0; i < sizeof bytes; i++) {
            state = state * 6364136223846793005u + 1442695040888963407u;
            bytes[i] = (uint8_t)(state >> 56);
        }
        culprit_length = snprintf(culprit, sizeof culprit, "stopped at seed %ld\n", seed);
        alarm(120); /* a hang */
        LLVMFuzzerTestOneInput(bytes, sizeof bytes);
    }
    return 0;
}
