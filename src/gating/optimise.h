/* Finds the best legal solution that it can, and what can be proven about it. */
#ifndef EVC_GATING_OPTIMISE_H
#define EVC_GATING_OPTIMISE_H

#include "gating/solution.h"

typedef struct {
    double deadline; /* INFINITY: stop after a fixed amount of work, the same on every run */
    int seed;
} evc_effort;

typedef struct {
    evc_solution *best; /* legal if any was found; else the nearest to it */
    double bound;       /* on the objective of legal solutions */
    bool proven;        /* best is optimal, or if it is not legal, nothing is */
} evc_answer;

/* `answer->best` holds the start. Ctrl-C ends the search early, and is not an error. */
bool evc_optimise(evc_ctx *ctx, const evc_problem *problem, const evc_goal *goal,
                  const evc_effort *effort, evc_answer *answer);

#endif
