/* From the sites' roles and each mode's window to a plan: from the top down, each site takes as
 * much delay as suits all the sinks below it. */
#ifndef EVC_PMAB_ALLOT_H
#define EVC_PMAB_ALLOT_H

#include "pmab/problem.h"

typedef struct evc_allotter evc_allotter;

evc_allotter *evc_allotter_new(evc_arena *arena, const evc_pmab_problem *p);
/* `starts` is by mode. Sites above others keep the delays of `pinned`, unless that is NULL. Gives
 * up, with an infinite power, beyond `cutoff`. The plan lasts until the next call. */
evc_plan evc_allot(evc_allotter *a, const evc_role *roles, const double *starts,
                   const evc_plan *pinned, double cutoff);
/* In steps of an inner loop. */
double evc_allotter_work(const evc_allotter *a);

#endif
