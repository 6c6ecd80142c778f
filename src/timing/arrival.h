/* When the clock reaches each node of a fresh tree. */
#ifndef EVC_TIMING_ARRIVAL_H
#define EVC_TIMING_ARRIVAL_H

#include "timing/figures.h"

/* By node, the time at its output; at a module's sink, the time at the module's registers.
 * With EVC_NONE for the power mode, PMAB chains and module latencies count as 0.
 * NULL comes with an error. */
const double *evc_fresh_arrivals(evc_ctx *ctx, const evc_db *db, const evc_node_figures *figures,
                                 int mode);

typedef struct {
    double skew;
    int latest, earliest; /* sinks */
} evc_spread;

/* The spread of a value over the tree's sinks, of which there must be one. */
evc_spread evc_spread_over_sinks(const evc_tree *tree, const double *by_node);

#endif
