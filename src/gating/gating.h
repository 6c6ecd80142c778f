/* bind_modules and build_gated_tree: from a request to a tree in the database. */
#ifndef EVC_GATING_GATING_H
#define EVC_GATING_GATING_H

#include "gating/optimise.h"
#include "milp/outcome.h"

typedef enum {
    EVC_GATING_AUTO,
    EVC_GATING_SEARCH,
    EVC_GATING_MILP,
    EVC_GATING_PAPER,
    EVC_GATING_MATCHING,
    EVC_GATING_LEFT_EDGE,
    EVC_GATING_BALANCED
} evc_gating_method;

/* The others are the papers' own, and ignore the design so far. */
static inline bool evc_uses_engines(evc_gating_method method) {
    return method <= EVC_GATING_MILP;
}

typedef struct {
    bool rebind;
    evc_gating_method method;
    evc_goal goal;
    evc_padding padding;
    const evc_ints *order;  /* modules from the left, or NULL */
    const char *model_path; /* where to save the MILP, or NULL */
    evc_effort effort;
} evc_gating_request;

bool evc_synthesise_gating(evc_ctx *ctx, evc_db *db, const evc_gating_request *request,
                           evc_outcome *outcome, evc_score *score);

#endif
