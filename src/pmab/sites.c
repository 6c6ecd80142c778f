#include "pmab/sites.h"

#include "base/quantity.h"
#include "base/text.h"
#include "db/graph.h"
#include "db/modules.h"
#include "db/stage.h"
#include "db/tree.h"
#include "timing/arrival.h"

#include <math.h>

static bool add_star(evc_ctx *ctx, evc_db *db) {
    if (db->modules.count == 0)
        return evc_fail(ctx, EVC_MSG_STATE, "there are no modules; run create_module first");
    evc_node node = evc_make_node(evc_unused_node_name(ctx->scratch, db, &db->tree, "clk"),
                                  EVC_NODE_SOURCE, EVC_NONE);
    node.derived = true;
    bool ok = evc_add_node(ctx, db, node, 0) != EVC_NONE;
    node.kind = EVC_NODE_SINK;
    node.parent = 0;
    for (int m = 0; ok && m < db->modules.count; m++) {
        node.name = db->modules.items[m].name;
        ok = evc_add_node(ctx, db, node, 0) != EVC_NONE;
    }
    return ok;
}

static bool prepare_tree(evc_ctx *ctx, evc_db *db) {
    if (!evc_strip_tree(ctx, db, EVC_STRIP_PMABS) || (db->tree.count == 0 && !add_star(ctx, db)) ||
        !evc_require(ctx, db, EVC_NEEDS_TREE))
        return false;
    for (int m = 0; m < db->modules.count; m++) {
        const evc_module *module = &db->modules.items[m];
        const int node = evc_names_find(&db->tree.names, module->name);
        const bool has_sink = node != EVC_NONE && db->tree.items[node].kind == EVC_NODE_SINK;
        if (!has_sink && module->latencies.count > 0)
            return evc_fail(
                ctx, EVC_MSG_TOPOLOGY,
                "module %s is not in the clock tree; run create_clock_node %s -kind sink",
                module->name, module->name);
    }
    return true;
}

static bool choose_nodes(evc_ctx *ctx, const evc_tree *tree, const evc_strings *at, bool *chosen) {
    for (int n = 0; !at && n < tree->count; n++)
        chosen[n] = tree->items[n].kind == EVC_NODE_SINK;
    evc_ints named = {0};
    if (at && !evc_names_resolve(ctx, at, &tree->names, "clock node", &named))
        return false;
    for (int i = 0; i < named.count; i++) {
        chosen[named.items[i]] = true;
        if (tree->items[named.items[i]].kind == EVC_NODE_SOURCE)
            return evc_fail(ctx, EVC_MSG_TOPOLOGY, "no PMAB can come before the source %s",
                            tree->items[named.items[i]].name);
    }
    return true;
}

/* The voltages of the modules that a PMAB serves: "1.2", or "1.2/1" for two. */
static const char *voltages_in(evc_arena *arena, const evc_power_mode *mode,
                               const evc_strings *modules) {
    evc_text key = evc_text_new(arena);
    for (int i = 0; i < modules->count; i++) {
        const double voltage = evc_supply_voltage(mode, modules->items[i]);
        if (!isnan(voltage))
            evc_text_join(&key, "/", evc_exact_text(arena, voltage));
    }
    return key.length > 0 ? key.bytes : "always";
}

static evc_pmab *empty_pmab(evc_arena *arena, const evc_setup *setup, evc_select select,
                            const evc_strings *modules) {
    evc_pmab *pmab = EVC_NEW(arena, evc_pmab, 1);
    pmab->select = select;
    pmab->chain_of_mode = EVC_NEW(arena, int, setup->modes.count);
    evc_names chains = {0};
    for (int m = 0; m < setup->modes.count; m++) {
        const evc_power_mode *mode = &setup->modes.items[m];
        const char *name =
            select == EVC_SELECT_VOLTAGE ? voltages_in(arena, mode, modules) : mode->name;
        pmab->chain_of_mode[m] = evc_names_intern(arena, &chains, name);
        if (pmab->chain_of_mode[m] == pmab->chains.count)
            EVC_PUSH(arena, pmab->chains, (evc_chain){.name = name});
    }
    return pmab;
}

/* By chosen node, the modules below it. */
static const evc_strings *modules_served(evc_arena *arena, const evc_db *db, const bool *chosen) {
    evc_strings *served = EVC_NEW(arena, evc_strings, db->tree.count);
    for (int sink = 0; sink < db->tree.count; sink++) {
        if (evc_sink_module(db, &db->tree.items[sink]) == EVC_NONE)
            continue;
        for (int n = sink; n != EVC_NONE; n = db->tree.items[n].parent)
            if (chosen[n])
                EVC_PUSH(arena, served[n], db->tree.items[sink].name);
    }
    return served;
}

static bool insert_nodes(evc_ctx *ctx, evc_db *db, const evc_pmab_request *request,
                         const bool *chosen) {
    evc_arena *arena = ctx->scratch;
    const evc_strings *served = modules_served(arena, db, chosen);
    const evc_tree old = db->tree;
    const int steps = evc_step_count(&db->graph);
    int *renumbered = EVC_NEW(arena, int, old.count);
    db->tree = (evc_tree){.extracted = old.extracted};
    for (int n = 0; n < old.count; n++) {
        evc_node node = old.items[n];
        node.parent = node.parent == EVC_NONE ? EVC_NONE : renumbered[node.parent];
        if (chosen[n]) {
            const char *name =
                evc_unused_node_name(arena, db, &old, evc_format(arena, "pmab_%s", node.name));
            evc_node pmab = evc_make_node(evc_unused_node_name(arena, db, &db->tree, name),
                                          EVC_NODE_PMAB, node.parent);
            pmab.derived = true;
            pmab.figures[EVC_FIGURE_DELAY] = request->mux_delay;
            pmab.pmab = empty_pmab(arena, &db->setup, request->select, &served[n]);
            if ((node.parent = evc_add_node(ctx, db, pmab, 0)) == EVC_NONE)
                return false;
        }
        if ((renumbered[n] = evc_add_node(ctx, db, node, steps)) == EVC_NONE)
            return false;
    }
    return true;
}

static void list_sites(evc_arena *arena, const evc_tree *tree, evc_layout *layout) {
    layout->site_above = EVC_NEW(arena, int, tree->count);
    for (int n = 0; n < tree->count; n++) {
        const evc_node *node = &tree->items[n];
        layout->site_above[n] =
            node->parent == EVC_NONE ? EVC_NONE : layout->site_above[node->parent];
        if (node->kind == EVC_NODE_SINK)
            EVC_PUSH(arena, layout->sinks, n);
        if (!node->pmab)
            continue;
        EVC_PUSH(arena, layout->sites,
                 (evc_site){n, node->pmab, layout->chain_count, layout->site_above[n]});
        layout->site_above[n] = layout->sites.count - 1;
        layout->chain_count += node->pmab->chains.count;
    }
}

bool evc_lay_out_pmabs(evc_ctx *ctx, evc_db *db, const evc_pmab_request *request,
                       evc_layout *layout) {
    if (!prepare_tree(ctx, db))
        return false;
    bool *chosen = EVC_NEW(ctx->scratch, bool, db->tree.count);
    if (!choose_nodes(ctx, &db->tree, request->at, chosen) ||
        !insert_nodes(ctx, db, request, chosen))
        return false;
    *layout = (evc_layout){.modes = db->setup.modes.count,
                           .arrival = EVC_NEW(ctx->scratch, const double *, db->setup.modes.count)};
    list_sites(ctx->scratch, &db->tree, layout);
    const evc_node_figures *figures = evc_resolve_figures(ctx->scratch, db);
    for (int mode = 0; mode < layout->modes; mode++)
        if (!(layout->arrival[mode] = evc_fresh_arrivals(ctx, db, figures, mode)))
            return false;
    return true;
}
