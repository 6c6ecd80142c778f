#include "db/tree.h"
#include "report/reports.h"
#include "timing/arrival.h"

#include <math.h>

typedef struct {
    double power;
    int buffers;
} cost;

static cost put_chain(const evc_setup *setup, const evc_pmab *pmab, int index,
                      evc_collection *chains) {
    const evc_chain *chain = &pmab->chains.items[index];
    cost total = {evc_chain_power(setup, chain), 0};
    evc_collection *row = evc_put_dict(chains, chain->name);
    evc_put_number(row, "delay", evc_chain_delay(setup, chain));
    evc_put_number(row, "power", total.power);
    evc_collection *buffers = evc_put_dict(row, "buffers");
    for (int i = 0; i < chain->links.count; i++) {
        evc_put_whole(buffers, setup->buffers.items[chain->links.items[i].buffer].name,
                      chain->links.items[i].count);
        total.buffers += chain->links.items[i].count;
    }
    evc_collection *modes = evc_put_list(row, "modes");
    for (int mode = 0; mode < setup->modes.count; mode++)
        if (pmab->chain_of_mode[mode] == index)
            evc_put_string(modes, NULL, setup->modes.items[mode].name);
    return total;
}

static cost add_pmabs(evc_report *report, const evc_db *db, const evc_node_figures *figures) {
    static const evc_column columns[] = {{"delay", "Delay", EVC_UNIT_DELAY},
                                         {"power", "Power", EVC_UNIT_POWER},
                                         {"buffers", "Buffers", EVC_UNIT_NONE},
                                         {"modes", "Modes", EVC_UNIT_NONE},
                                         {0}};
    evc_collection *rows = evc_report_table(report, (evc_table){.key = "pmabs",
                                                                .name_heading = "PMAB",
                                                                .inner_key = "chains",
                                                                .inner_heading = "Chain",
                                                                .columns = columns});
    cost total = {0};
    for (int n = 1; n < db->tree.count; n++) {
        const int parent = db->tree.items[n].parent;
        const evc_pmab *pmab = db->tree.items[parent].pmab;
        if (!pmab)
            continue;
        evc_collection *row = evc_put_dict(rows, db->tree.items[parent].name);
        evc_put_string(row, "drives", db->tree.items[n].name);
        evc_put_string(row, "select", evc_select_names[pmab->select]);
        evc_put_number(row, "mux_delay", figures[parent].of[EVC_FIGURE_DELAY]);
        evc_collection *chains = evc_put_dict(row, "chains");
        double power = 0;
        for (int c = 0; c < pmab->chains.count; c++) {
            const cost chain = put_chain(&db->setup, pmab, c, chains);
            power += chain.power;
            total.buffers += chain.buffers;
        }
        evc_put_number(row, "power", power);
        total.power += power;
    }
    return total;
}

static double skew_without_pmabs(evc_arena *arena, const evc_tree *tree, const double *arrival) {
    double *bare = EVC_NEW(arena, double, tree->count);
    for (int n = 0; n < tree->count; n++) {
        const int parent = tree->items[n].parent;
        const double own = tree->items[n].pmab ? 0 : arrival[n] - (n ? arrival[parent] : 0);
        bare[n] = (n ? bare[parent] : 0) + own;
    }
    return evc_spread_over_sinks(tree, bare).skew;
}

static bool add_modes(evc_ctx *ctx, evc_report *report, const evc_db *db,
                      const evc_node_figures *figures) {
    static const evc_column columns[] = {
        {"skew_before", "Skew before", EVC_UNIT_DELAY}, {"skew", "Skew", EVC_UNIT_DELAY},
        {"latency", "Latency", EVC_UNIT_DELAY},         {"latest", "Latest", EVC_UNIT_NONE},
        {"earliest", "Earliest", EVC_UNIT_NONE},        {0}};
    const evc_tree *tree = &db->tree;
    evc_collection *rows = evc_report_table(
        report, (evc_table){.key = "modes", .name_heading = "Mode", .columns = columns});
    double worst_before = 0;
    double worst = 0;
    for (int mode = 0; mode < db->setup.modes.count; mode++) {
        const double *arrival = evc_fresh_arrivals(ctx, db, figures, mode);
        if (!arrival)
            return false;
        const evc_spread spread = evc_spread_over_sinks(tree, arrival);
        const double before = skew_without_pmabs(ctx->scratch, tree, arrival);
        evc_collection *row = evc_put_dict(rows, db->setup.modes.items[mode].name);
        evc_put_number(row, "skew_before", before);
        evc_put_number(row, "skew", spread.skew);
        evc_put_number(row, "latency", arrival[spread.latest]);
        evc_put_string(row, "latest", tree->items[spread.latest].name);
        evc_put_string(row, "earliest", tree->items[spread.earliest].name);
        evc_collection *arrivals = evc_put_dict(row, "arrivals");
        for (int n = 0; n < tree->count; n++)
            if (tree->items[n].kind == EVC_NODE_SINK)
                evc_put_number(arrivals, tree->items[n].name, arrival[n]);
        worst_before = fmax(worst_before, before);
        worst = fmax(worst, spread.skew);
    }
    evc_report_number(report, (evc_column){"skew_before", "Skew before", EVC_UNIT_DELAY},
                      worst_before, "in the worst mode, without PMABs");
    evc_report_number(report, (evc_column){"skew", "Skew", EVC_UNIT_DELAY}, worst,
                      "in the worst mode");
    return true;
}

evc_report *evc_pmab_report(evc_ctx *ctx, const evc_db *db) {
    if (evc_count_nodes(&db->tree, EVC_NODE_PMAB) == 0 ||
        evc_count_nodes(&db->tree, EVC_NODE_SINK) == 0) {
        evc_set_error(ctx, EVC_MSG_STATE, "there are no PMABs; run insert_pmab first");
        return NULL;
    }
    const evc_node_figures *figures = evc_resolve_figures(ctx->scratch, db);
    evc_report *report = evc_report_new(ctx->scratch, "Power-mode-aware buffers");
    const cost total = add_pmabs(report, db, figures);
    if (!add_modes(ctx, report, db, figures))
        return NULL;
    evc_report_number(report, (evc_column){"power", "Power", EVC_UNIT_POWER}, total.power, NULL);
    evc_report_count(report, "buffer_count", "Buffers", total.buffers);
    return report;
}
