/* Sharing and placement, for which nothing exact is fast enough. */
#ifndef EVC_PMAB_SEARCH_H
#define EVC_PMAB_SEARCH_H

#include "pmab/problem.h"

/* Starts from a plan, which may have found nothing, and never returns a dearer one. `effort` scales
 * the fixed amount of work. The bound is one for the problem's own sharing and placement. */
bool evc_search_plans(evc_ctx *ctx, const evc_pmab_problem *p, double effort, evc_plan *plan);

#endif
