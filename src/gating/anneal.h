/* Simulated annealing on power plus a penalty for skew. */
#ifndef EVC_GATING_ANNEAL_H
#define EVC_GATING_ANNEAL_H

#include "gating/solution.h"

#include <stdint.h>

typedef struct {
    uint64_t seed;
    double moves;
    double deadline;    /* cooling speeds up to end by then */
    double heat;        /* the first temperature, in typical gate powers */
    double skew_aim;    /* skew above this is penalised; it falls as the run meets it */
    double skew_weight; /* the penalty, relative to what padding the skew away would cost */
} evc_anneal_plan;

/* Starts from `start`, and overwrites `best` with anything better under the goal. */
void evc_anneal(evc_ctx *ctx, const evc_problem *problem, const evc_goal *goal,
                const evc_anneal_plan *plan, const evc_solution *start, evc_solution *best);

#endif
