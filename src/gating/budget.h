/* How long a piece of search may go on. */
#ifndef EVC_GATING_BUDGET_H
#define EVC_GATING_BUDGET_H

#include "base/interrupt.h"

#include <math.h>
#include <stdatomic.h>
#include <stdint.h>

/* Work is counted in annealing moves, or in what takes about as long. Running out of it happens at
 * the same point on every run; the other three ways to stop do not. */
typedef struct {
    const evc_ctx *ctx;
    double work;
    double deadline;
    const atomic_bool *settled; /* set when another thread has made this work pointless; or NULL */
    double until_check;
} evc_budget;

static inline bool evc_must_stop(const evc_budget *budget) {
    return evc_interrupted(budget->ctx) || evc_now() >= budget->deadline ||
           (budget->settled && atomic_load(budget->settled));
}

/* Splits off a fraction of what is left, of the time as well as of the work. */
static inline evc_budget evc_take_share(evc_budget *budget, double fraction) {
    const double now = evc_now();
    evc_budget share = *budget;
    share.work *= fraction; /* infinite work stays so: then only time counts */
    share.deadline = now + fraction * (budget->deadline - now);
    budget->work -= isinf(budget->work) ? 0 : share.work;
    return share;
}

/* False once it is time to stop, and from then on. */
static inline bool evc_spend(evc_budget *budget, double work) {
    enum { WORK_BETWEEN_CHECKS = 2000 };
    budget->work -= work;
    budget->until_check -= work;
    if (budget->until_check < 0) {
        budget->until_check = WORK_BETWEEN_CHECKS;
        if (evc_must_stop(budget))
            budget->work = -1;
    }
    return budget->work >= 0;
}

#endif
