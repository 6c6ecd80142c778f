/* Three ways to the cheapest chains for given sites, with no sharing. Each fills a plan whose roles
 * are set, and fails only on Ctrl-C or when CBC does. */
#ifndef EVC_PMAB_EXACT_H
#define EVC_PMAB_EXACT_H

#include "pmab/problem.h"

/* If no chain serves two modes, each mode is a dynamic program over the tree. */
bool evc_modes_are_independent(evc_arena *arena, const evc_pmab_problem *p, const evc_role *roles);
bool evc_solve_by_mode(evc_ctx *ctx, const evc_pmab_problem *p, evc_plan *plan);

/* If no site is above another, the limits are on differences of two delays, and that is a cut.
 * Otherwise the upper sites keep empty chains, and nothing is proven. */
bool evc_sites_are_flat(evc_arena *arena, const evc_pmab_problem *p, const evc_role *roles);
bool evc_suits_a_cut(const evc_pmab_problem *p, const evc_role *roles);
bool evc_solve_by_cut(evc_ctx *ctx, const evc_pmab_problem *p, evc_plan *plan);

/* The paper's MILP suits any sites, and buffers of any delay. */
bool evc_solve_by_milp(evc_ctx *ctx, const evc_pmab_problem *p, evc_plan *plan);
bool evc_write_pmab_milp(evc_ctx *ctx, const evc_pmab_problem *p, const char *path);

#endif
