#include "timing/arrival.h"

#include "db/modules.h"
#include "db/tree.h"

#include <math.h>

const double *evc_fresh_arrivals(evc_ctx *ctx, const evc_db *db, const evc_node_figures *figures,
                                 int mode) {
    double *arrival = EVC_NEW(ctx->scratch, double, db->tree.count);
    for (int n = 0; n < db->tree.count; n++) {
        const evc_node *node = &db->tree.items[n];
        const int module = evc_sink_module(db, node);
        double in_mode = 0;
        if (mode != EVC_NONE && node->pmab)
            in_mode = evc_chain_delay(&db->setup,
                                      &node->pmab->chains.items[node->pmab->chain_of_mode[mode]]);
        if (mode != EVC_NONE && module != EVC_NONE &&
            !evc_module_latency(ctx, &db->modules.items[module], &db->setup.modes.items[mode],
                                &in_mode))
            return NULL;
        arrival[n] = (node->parent == EVC_NONE ? 0 : arrival[node->parent]) +
                     figures[n].of[EVC_FIGURE_DELAY] + in_mode;
    }
    return arrival;
}

evc_spread evc_spread_over_sinks(const evc_tree *tree, const double *by_node) {
    static const double rounding = 1e-12; /* equal sums taken in different orders differ by less */
    evc_spread spread = {0, EVC_NONE, EVC_NONE};
    for (int n = 0; n < tree->count; n++) {
        if (tree->items[n].kind != EVC_NODE_SINK)
            continue;
        const double noise = rounding * fabs(by_node[n]);
        if (spread.latest == EVC_NONE || by_node[n] > by_node[spread.latest] + noise)
            spread.latest = n;
        if (spread.earliest == EVC_NONE || by_node[n] < by_node[spread.earliest] - noise)
            spread.earliest = n;
    }
    spread.skew = by_node[spread.latest] - by_node[spread.earliest];
    return spread;
}
