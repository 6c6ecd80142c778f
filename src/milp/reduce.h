/* Shrinks a model in which most variables are fixed. CBC's own preprocessing cannot be trusted. */
#ifndef EVC_MILP_REDUCE_H
#define EVC_MILP_REDUCE_H

#include "milp/solve.h"

/* As evc_milp_solve, but CBC sees only the variables and rows that are still in question. */
bool evc_milp_solve_reduced(evc_ctx *ctx, const evc_milp *model, evc_milp_limits limits,
                            evc_milp_result *result);

#endif
