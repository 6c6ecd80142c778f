/* The most profitable set of items that holds all that its members require. This integer program is
 * a minimum cut, and is solved by Hochbaum's pseudoflow method (Operations Research 56(4), 2008),
 * which never has to store the requirements. */
#ifndef EVC_MILP_CLOSURE_H
#define EVC_MILP_CLOSURE_H

#include "base/context.h"

#include <stdint.h>

typedef struct evc_closure evc_closure;
struct evc_closure {
    int items, degree;
    const int64_t *profit; /* by item */
    /* One of an item's `degree` requirements, or EVC_NONE. */
    int (*required)(const evc_closure *self, int item, int which);
};

/* By item, whether it is in the set. NULL if the deadline or Ctrl-C came first. */
const bool *evc_best_closure(evc_ctx *ctx, const evc_closure *closure, double deadline);

#endif
