/* When the clock reaches each node. */
#ifndef EVC_TIMING_ARRIVAL_H
#define EVC_TIMING_ARRIVAL_H

#include "base/span.h"
#include "timing/figures.h"

/* By node, the delay through it, without its wire; at a module's sink, that to the module's
 * registers. With EVC_NONE for the power mode, PMAB chains and module latencies count as 0. NULL
 * comes with an error. */
evc_times *evc_own_delays(evc_ctx *ctx, const evc_db *db, const evc_node_figures *figures,
                          int mode);

typedef enum { EVC_WITHOUT_WIRES, EVC_WITH_WIRES } evc_wires;
/* Sums from the roots down, following each edge through its inversions. `sums` may be `own`. */
void evc_accumulate(const evc_tree *tree, const evc_times *own, evc_wires wires, evc_times *sums);

/* By node, the sum of those, for the edge that a sink is triggered by. */
const double *evc_fresh_arrivals(evc_ctx *ctx, const evc_db *db, const evc_node_figures *figures,
                                 int mode);
const double *evc_arrivals_without_pmabs(evc_arena *arena, const evc_tree *tree,
                                         const double *arrivals);

typedef struct {
    double skew;
    int latest, earliest; /* sinks */
    double most, least;
} evc_spread;

#define EVC_NO_SPREAD ((evc_spread){.latest = EVC_NONE, .earliest = EVC_NONE})
void evc_widen(evc_spread *spread, int sink, double value);
/* The spread of a value over the tree's sinks, of which there must be one. */
evc_spread evc_spread_over_sinks(const evc_tree *tree, const double *by_node);

/* By node, from the arrivals in a mode: when a sink's first and last registers get the clock. It is
 * empty for other nodes, and for a module that is off. */
evc_span *evc_register_arrivals(evc_ctx *ctx, const evc_db *db, const double *arrivals, int mode);
evc_spread evc_spread_of_spans(const evc_span *spans, int count);

#endif
