/* One run of local search, by one of a few recipes. */
#ifndef EVC_GATING_SEARCH_H
#define EVC_GATING_SEARCH_H

#include "gating/budget.h"
#include "gating/solution.h"

typedef enum {
    EVC_COOL,    /* from hot, on power and a penalty for skew */
    EVC_REHEAT,  /* the same from warm, which keeps the best solution's broad shape */
    EVC_SQUEEZE, /* from hot, planning counts and annealing to fit them in turn: for tight skew */
    EVC_RESQUEEZE,
} evc_recipe;

/* Starts from `best`, and overwrites it with anything better. */
void evc_search(evc_ctx *ctx, const evc_problem *problem, const evc_goal *goal, evc_recipe recipe,
                uint64_t seed, evc_budget budget, evc_solution *best);

/* Tries padding the solution as it stands to the least skew that the goal allows. */
void evc_pad_for_goal(evc_ctx *ctx, const evc_problem *problem, const evc_goal *goal,
                      evc_budget budget, evc_solution *best);

#endif
