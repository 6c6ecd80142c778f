/* Solves a model with CBC, in a worker process that is started for it and can be killed. */
#ifndef EVC_MILP_SOLVE_H
#define EVC_MILP_SOLVE_H

#include "milp/model.h"

typedef struct {
    double deadline; /* on evc_now's clock, or INFINITY */
    int max_nodes;   /* a limit that gives the same answer on every run; 0 for none */
    double cutoff;   /* only objectives below this count, or INFINITY */
    double step;     /* two objectives that differ do so by at least this; 0 if not known */
    bool lean;       /* no cuts and no heuristics: for proofs, and for small models */
} evc_milp_limits;

typedef enum {
    EVC_MILP_UNKNOWN, /* a limit or Ctrl-C came first */
    EVC_MILP_FEASIBLE,
    EVC_MILP_OPTIMAL,
    EVC_MILP_INFEASIBLE, /* proven; with a cutoff, that nothing lies below it */
    EVC_MILP_FAULT,      /* CBC crashed, or its answer breaks the model */
} evc_milp_status;

typedef struct {
    evc_milp_status status;
    const double *values; /* in scratch memory, integers rounded; NULL without a solution */
    double objective;
    double bound; /* -INFINITY if there is none */
} evc_milp_result;

/* Fails only if the worker cannot be started, or someone else kills it. */
bool evc_milp_solve(evc_ctx *ctx, const evc_milp *model, evc_milp_limits limits,
                    evc_milp_result *result);

#endif
