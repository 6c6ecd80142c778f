/* Branch and bound for small trees, in three layers: a class for each leaf, up to symmetry; an
 * active-step count for each gate, which settles the skew and most of the power; and patterns with
 * those counts, which settle the transitions. */
#ifndef EVC_GATING_ENUMERATE_H
#define EVC_GATING_ENUMERATE_H

#include "gating/budget.h"
#include "gating/solution.h"

/* How many arrangements of classes there are to try; INFINITY if the method does not apply. */
double evc_arrangement_count(const evc_problem *problem);

/* Looks for solutions with a better objective than `best`, which it overwrites. Returns true when
 * it has shown that there are no more. `resume` holds a class for each leaf, zeroed at first, and
 * lets the next call skip the arrangements that this one finished. */
bool evc_enumerate(evc_ctx *ctx, const evc_problem *problem, const evc_goal *goal,
                   evc_budget *budget, int *resume, evc_solution *best);

#endif
