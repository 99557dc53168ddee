/* A value from each of eight replicates of one series. A recursion waits on its last step, so one
 * replicate alone would leave the processor idle. No operation mixes the members. */
#ifndef WOLD_GROUP_H
#define WOLD_GROUP_H

#include <math.h>

enum { GROUP = 8, PAIRS = GROUP / 2 };

/* Two doubles are the widest vector that every target has. */
typedef double double_pair __attribute__((vector_size(16)));

typedef struct {
    double_pair pairs[PAIRS];
} group;

#define MEMBER(g, k) ((g).pairs[(k) / 2][(k) % 2])
#define GROUP_INLINE static inline __attribute__((always_inline))

GROUP_INLINE group group_of(double value) {
    const double_pair pair = {value, value};
    return (group){{pair, pair, pair, pair}};
}

#define GROUP_OPERATION(name, op)                                                                  \
    GROUP_INLINE group name(group a, group b) {                                                    \
        return (group){{a.pairs[0] op b.pairs[0], a.pairs[1] op b.pairs[1],                        \
                        a.pairs[2] op b.pairs[2], a.pairs[3] op b.pairs[3]}};                      \
    }

GROUP_OPERATION(plus, +)
GROUP_OPERATION(minus, -)
GROUP_OPERATION(times, *)
GROUP_OPERATION(over, /)

GROUP_INLINE group group_sqrt(group a) {
    for (int k = 0; k < GROUP; k++) MEMBER(a, k) = sqrt(MEMBER(a, k));
    return a;
}

#endif
