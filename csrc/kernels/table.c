#include "kernels.h"
#include "lanes.h"

#define QUOTE(word) #word
#define NAME_OF(level) QUOTE(level)
#define ENTRY(name, result, parameters) .name = KERNEL(name),

const wold_kernel_table KERNEL(table) = {
    .level = NAME_OF(WOLD_LEVEL), .lanes = LANES, WOLD_KERNELS(ENTRY)};
