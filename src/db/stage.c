#include "db/stage.h"

#include "base/text.h"
#include "db/graph.h"
#include "db/tree.h"

const char *const evc_need_names[] = {"",
                                      "a graph",
                                      "a schedule",
                                      "a binding",
                                      "a clock tree",
                                      "power modes",
                                      "a trade-off front",
                                      "a library",
                                      "a linked design"};

static bool require_graph(evc_ctx *ctx, const evc_graph *graph, evc_need need) {
    if (graph->operations.count == 0)
        return evc_fail(ctx, EVC_MSG_STATE, "there is no graph; run read_dfg first");
    if (need == EVC_NEEDS_GRAPH)
        return true;
    const int unscheduled = evc_first_unscheduled(graph);
    if (unscheduled != EVC_NONE)
        return evc_fail(ctx, EVC_MSG_STATE, "operation %s has no step; run schedule_dfg first",
                        graph->operations.items[unscheduled].name);
    if (evc_step_count(graph) == 0)
        return evc_fail(ctx, EVC_MSG_STATE,
                        "the graph holds only constants and ports; run read_dfg or "
                        "create_operation first");
    const int unbound = need == EVC_NEEDS_BINDING ? evc_first_unbound(graph) : EVC_NONE;
    return unbound == EVC_NONE ||
           evc_fail(ctx, EVC_MSG_STATE, "operation %s has no module; run bind_modules first",
                    graph->operations.items[unbound].name);
}

static bool require_tree(evc_ctx *ctx, const evc_db *db) {
    if (evc_count_nodes(&db->tree, EVC_NODE_SINK) > 0)
        return true;
    const char *lack = db->tree.count ? "the clock tree has no sinks" : "there is no clock tree";
    if (db->circuits.count > 0)
        return evc_fail(ctx, EVC_MSG_STATE, "%s; run %s%sextract_clock_tree first", lack,
                        evc_is_linked(&db->netlist) ? "" : "link_design, ",
                        db->constraints.clocks.count > 0 ? "" : "create_clock and ");
    const char *before = "";
    if (db->graph.operations.count == 0)
        before = "create_clock_node, or read_dfg, schedule_dfg and bind_modules or ";
    else if (evc_first_unscheduled(&db->graph) != EVC_NONE)
        before = "schedule_dfg, then bind_modules or ";
    else if (evc_first_unbound(&db->graph) != EVC_NONE)
        before = "bind_modules, or set_binding and ";
    return evc_fail(ctx, EVC_MSG_STATE, "%s; run %sbuild_gated_tree first", lack, before);
}

bool evc_require(evc_ctx *ctx, const evc_db *db, evc_need need) {
    switch (need) {
    case EVC_NEEDS_NOTHING:
        return true;
    case EVC_NEEDS_TREE:
        return require_tree(ctx, db);
    case EVC_NEEDS_POWER_MODES:
        return db->setup.modes.count > 0 ||
               evc_fail(ctx, EVC_MSG_STATE,
                        "there are no power modes; run create_power_mode first");
    case EVC_NEEDS_FRONT:
        return db->front.points.count > 0 ||
               evc_fail(ctx, EVC_MSG_STATE, "there is no front; run explore_tradeoff first");
    case EVC_NEEDS_LIBRARY:
        return db->libraries.files.count > 0 ||
               evc_fail(ctx, EVC_MSG_STATE, "there is no library; run read_liberty first");
    case EVC_NEEDS_NETLIST:
        return evc_is_linked(&db->netlist) ||
               evc_fail(ctx, EVC_MSG_STATE, "no design is linked; run %slink_design first",
                        db->circuits.count > 0 ? "" : "read_verilog and ");
    default:
        return require_graph(ctx, &db->graph, need);
    }
}

static void drop_from_graph(evc_db *db, evc_drop depth, evc_text *dropped) {
    evc_graph *graph = &db->graph;
    bool had_module = false;
    bool had_step = false;
    EVC_REMEMBER_ALL(db, graph->operations);
    for (int op = 0; op < graph->operations.count; op++) {
        evc_operation *operation = &graph->operations.items[op];
        had_module = had_module || operation->module != EVC_NONE;
        operation->module = EVC_NONE;
        if (depth == EVC_DROP_SCHEDULE) {
            had_step = had_step || operation->step > 0;
            operation->step = 0;
        }
    }
    if (depth == EVC_DROP_SCHEDULE) {
        graph->fixed_steps = 0;
        graph->derived_schedule = false;
    }
    if (had_step)
        evc_text_join(dropped, ", ", "schedule");
    if (had_module)
        evc_text_join(dropped, ", ", "binding");
}

void evc_say_dropped(evc_ctx *ctx, const char *what) {
    evc_say(ctx, EVC_MSG_DROPPED, "dropped what this change outdates: %s", what);
}

bool evc_drop_results(evc_ctx *ctx, evc_db *db, evc_drop depth, evc_notice notice) {
    evc_text dropped = evc_text_new(ctx->scratch);
    if (depth >= EVC_DROP_BINDING)
        drop_from_graph(db, depth, &dropped);
    if (db->tree.has_results &&
        !(db->tree.extracted && depth >= EVC_DROP_TREE)) { /* it owes nothing to the graph */
        const bool had_pmabs = evc_count_nodes(&db->tree, EVC_NODE_PMAB) > 0;
        if (had_pmabs && !evc_strip_tree(ctx, db, EVC_STRIP_PMABS))
            return false;
        if (depth >= EVC_DROP_TREE && db->tree.has_results) {
            evc_text_join(&dropped, ", ",
                          evc_count_repairs(&db->tree) > 0 ? "built clock tree and repairs"
                                                           : "built clock tree");
            if (!evc_strip_tree(ctx, db, EVC_STRIP_RESULTS))
                return false;
        }
        if (had_pmabs)
            evc_text_join(&dropped, ", ", "PMABs");
    }
    if (depth >= EVC_DROP_TREE && db->front.points.count > 0) {
        evc_text_join(&dropped, ", ", "trade-off front");
        db->front = (evc_front){0};
    }
    if (dropped.length > 0 && notice == EVC_WITH_NOTE)
        evc_say_dropped(ctx, dropped.bytes);
    return true;
}

void evc_drop_front(evc_ctx *ctx, evc_db *db) {
    if (db->front.points.count > 0)
        evc_say_dropped(ctx, "trade-off front");
    db->front = (evc_front){0};
}
