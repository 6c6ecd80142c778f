/* Finds the best legal solution that it can, and what can be proven about it. */
#ifndef EVC_GATING_OPTIMISE_H
#define EVC_GATING_OPTIMISE_H

#include "gating/solution.h"

typedef enum { EVC_USE_ALL, EVC_USE_SEARCH, EVC_USE_MILP } evc_engines;

typedef struct {
    double deadline; /* INFINITY: stop after a fixed amount of work, the same on every run */
    double share;    /* of that amount */
    int seed;
    evc_engines engines;
} evc_effort;

typedef struct {
    evc_solution *best; /* legal if any was found; else the nearest to it */
    double bound;       /* on the objective of legal solutions */
    bool proven;        /* best is optimal, or if it is not legal, nothing is */
} evc_answer;

/* In annealing moves; INFINITY if only the deadline counts. */
double evc_work_allowed(const evc_effort *effort);
/* The bound that takes no search. */
double evc_plain_bound(evc_arena *arena, const evc_problem *problem, const evc_goal *goal);

/* `answer->best` holds the start. Ctrl-C ends the search early, and is not an error. */
bool evc_optimise(evc_ctx *ctx, const evc_problem *problem, const evc_goal *goal,
                  const evc_effort *effort, evc_answer *answer);

#endif
