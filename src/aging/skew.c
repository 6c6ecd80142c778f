#include "aging/skew.h"

#include "db/stage.h"
#include "timing/activity.h"

#include <math.h>

static const int *count_active_steps(evc_arena *arena, const evc_db *db) {
    const evc_activity activity = evc_find_activity(arena, db);
    int *counts = EVC_NEW(arena, int, db->tree.count);
    for (int n = 0; n < db->tree.count; n++)
        counts[n] = evc_bits_count(evc_pattern(activity.nodes, n), activity.nodes.words);
    return counts;
}

const double *evc_path_degradation(evc_ctx *ctx, const evc_db *db, const evc_node_figures *figures,
                                   const int **active_steps) {
    const bool bound = evc_require(ctx, db, EVC_NEEDS_BINDING);
    *active_steps = bound ? count_active_steps(ctx->scratch, db) : NULL;
    double *sum = EVC_NEW(ctx->scratch, double, db->tree.count);
    for (int n = 0; n < db->tree.count; n++) {
        const evc_node *node = &db->tree.items[n];
        const double alpha = figures[n].of[EVC_FIGURE_ALPHA];
        if (alpha > 0 && !bound) {
            evc_prefix_error(ctx, evc_format(ctx->scratch,
                                             "gate %s has no -degradation and no known activity",
                                             node->name));
            return NULL;
        }
        sum[n] = (node->parent == EVC_NONE ? 0 : sum[node->parent]) +
                 figures[n].of[EVC_FIGURE_DEGRADATION] + (bound ? alpha * (*active_steps)[n] : 0);
    }
    return sum;
}

static bool analyse_mode(evc_ctx *ctx, const evc_db *db, const evc_node_figures *figures,
                         evc_aging *aging) {
    aging->fresh = evc_fresh_arrivals(ctx, db, figures, aging->mode);
    if (!aging->fresh)
        return false;
    double *aged = EVC_NEW(ctx->scratch, double, db->tree.count);
    for (int n = 0; n < db->tree.count; n++)
        aged[n] = aging->fresh[n] + aging->degradation[n];
    aging->aged = aged;
    aging->fresh_spread = evc_spread_over_sinks(&db->tree, aging->fresh);
    aging->aged_spread = evc_spread_over_sinks(&db->tree, aged);
    /* Arrivals are linear in age, so their spread is convex and peaks at one end. */
    aging->worst_skew = fmax(aging->fresh_spread.skew, aging->aged_spread.skew);
    return true;
}

bool evc_analyse_aging(evc_ctx *ctx, const evc_db *db, int mode, evc_aging *aging) {
    const evc_node_figures *figures = evc_resolve_figures(ctx->scratch, db);
    const bool choose = mode == EVC_NONE && db->setup.modes.count > 0;
    *aging = (evc_aging){.mode = choose ? 0 : mode};
    aging->degradation = evc_path_degradation(ctx, db, figures, &aging->active_steps);
    if (!aging->degradation || !analyse_mode(ctx, db, figures, aging))
        return false;
    aging->aging_spread = evc_spread_over_sinks(&db->tree, aging->degradation);
    for (int other = 1; choose && other < db->setup.modes.count; other++) {
        evc_aging candidate = *aging;
        candidate.mode = other;
        if (!analyse_mode(ctx, db, figures, &candidate))
            return false;
        if (candidate.worst_skew > aging->worst_skew * (1 + 1e-9))
            *aging = candidate;
    }
    return true;
}
