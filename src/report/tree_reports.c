#include "db/stage.h"
#include "db/tree.h"
#include "report/objects.h"
#include "report/reports.h"

/* The names in depth-first order, each behind the branches that lead to it. */
static const char *const *draw_branches(evc_arena *arena, const evc_tree *tree, const int *order) {
    enum { DEEPEST_DRAWN = 120 };
    int *last_child = EVC_NEW(arena, int, tree->count);
    const char **stem = EVC_NEW(arena, const char *, tree->count);
    const char **labels = EVC_NEW(arena, const char *, tree->count);
    for (int n = 1; n < tree->count; n++)
        last_child[tree->items[n].parent] = n;
    stem[0] = "";
    labels[0] = tree->items[0].name;
    for (int i = 1; i < tree->count; i++) {
        const evc_node *node = &tree->items[order[i]];
        const char *above = stem[node->parent];
        const bool last = last_child[node->parent] == order[i];
        labels[i] = evc_format(arena, "%s%s%s", above, last ? "`-" : "|-", node->name);
        stem[order[i]] = evc_format(arena, "%.*s%s", DEEPEST_DRAWN, above, last ? "  " : "| ");
    }
    return labels;
}

evc_report *evc_tree_report(evc_ctx *ctx, const evc_db *db) {
    static const evc_column columns[] = {{"kind", "Kind", EVC_UNIT_NONE},
                                         {"delay", "Delay", EVC_UNIT_DELAY},
                                         {"degradation", "Aging", EVC_UNIT_DELAY},
                                         {"active_steps", "Active", EVC_UNIT_NONE},
                                         {"padded_steps", "Padded", EVC_UNIT_NONE},
                                         {"pattern", "Pattern", EVC_UNIT_NONE},
                                         {0}};
    const evc_tree *tree = &db->tree;
    if (tree->count == 0 && !evc_require(ctx, db, EVC_NEEDS_TREE))
        return NULL;
    const int *order = evc_depth_first(ctx->scratch, tree);
    evc_view view = {.ctx = ctx, .db = db};
    evc_report *report = evc_report_new(ctx->scratch, "Clock tree");
    evc_collection *rows =
        evc_report_table(report, (evc_table){.key = "nodes",
                                             .name_heading = "Node",
                                             .columns = columns,
                                             .labels = draw_branches(ctx->scratch, tree, order)});
    for (int i = 0; i < tree->count; i++)
        evc_describe(&view, EVC_OBJECT_CLOCK_NODE, order[i],
                     evc_put_dict(rows, tree->items[order[i]].name));
    evc_report_count(report, "gate_count", "Gates", evc_count_nodes(tree, EVC_NODE_GATE));
    evc_report_count(report, "sink_count", "Sinks", evc_count_nodes(tree, EVC_NODE_SINK));
    return report;
}

static void add_levels(evc_report *report, const evc_view *view) {
    static const evc_column columns[] = {{"gate_count", "Gates", EVC_UNIT_NONE},
                                         {"active_steps", "Active", EVC_UNIT_NONE},
                                         {"gates", "Gate power", EVC_UNIT_POWER},
                                         {"control", "Control", EVC_UNIT_POWER},
                                         {0}};
    const evc_tree *tree = &view->db->tree;
    evc_collection *rows = evc_report_table(
        report, (evc_table){.key = "levels", .name_heading = "Level", .columns = columns});
    for (int level = view->figures[0].level; level >= 0; level--) {
        evc_power sum = {0};
        int gates = 0;
        int active = 0;
        for (int n = 0; n < tree->count; n++) {
            if (tree->items[n].kind != EVC_NODE_GATE || view->figures[n].level != level)
                continue;
            const evc_power power = evc_node_power(view->db, &view->activity, view->figures, n);
            sum.gates += power.gates;
            sum.control += power.control;
            gates++;
            active +=
                evc_bits_count(evc_pattern(view->activity.nodes, n), view->activity.nodes.words);
        }
        if (gates == 0)
            continue;
        evc_collection *row = evc_put_dict(rows, evc_format(rows->arena, "%d", level));
        evc_put_whole(row, "gate_count", gates);
        evc_put_whole(row, "active_steps", active);
        evc_put_number(row, "gates", sum.gates);
        evc_put_number(row, "control", sum.control);
    }
}

static void add_power(evc_report *report, const char *key, const char *heading, double power,
                      const char *remark) {
    evc_report_number(report, (evc_column){key, heading, EVC_UNIT_POWER}, power, remark);
}

evc_report *evc_power_report(evc_ctx *ctx, const evc_db *db) {
    if (!evc_require(ctx, db, EVC_NEEDS_BINDING))
        return NULL;
    evc_view view = {.ctx = ctx, .db = db};
    const int steps = evc_prepared(&view)->activity.steps;
    const evc_power power = evc_total_power(db, &view.activity, view.figures);
    const double total = power.modules + power.gates + power.control;
    evc_report *report =
        evc_report_new(ctx->scratch, evc_format(ctx->scratch, "Clock power, summed over %s",
                                                evc_counted(ctx->scratch, steps, "step")));
    add_levels(report, &view);
    add_power(report, "gates", "Gates", power.gates, NULL);
    add_power(report, "control", "Control", power.control, NULL);
    add_power(report, "clock", "Clock", power.gates + power.control, "gates + control");
    add_power(report, "modules", "Modules", power.modules, NULL);
    add_power(report, "total", "Total", total, "clock + modules");
    add_power(report, "average", "Average", total / steps, "per step");
    if (evc_count_nodes(&db->tree, EVC_NODE_PMAB) > 0)
        add_power(report, "pmabs", "PMABs", power.pmabs, "not in the total");
    else
        evc_put_number(report->data, "pmabs", 0);
    evc_put_whole(report->data, "steps", steps);
    return report;
}
