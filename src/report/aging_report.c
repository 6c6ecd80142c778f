#include "aging/skew.h"
#include "db/tree.h"
#include "report/reports.h"

typedef struct {
    evc_report *report;
    const evc_tree *tree;
    evc_aging aging;
    evc_collection *extremes;
} builder;

static void put_times(const builder *b, int node, evc_collection *row) {
    evc_put_number(row, "fresh", b->aging.fresh[node]);
    evc_put_number(row, "degradation", b->aging.degradation[node]);
    evc_put_number(row, "aged", b->aging.aged[node]);
}

static void add_sinks(const builder *b) {
    static const evc_column columns[] = {{"fresh", "Fresh", EVC_UNIT_DELAY},
                                         {"degradation", "Aging", EVC_UNIT_DELAY},
                                         {"aged", "Aged", EVC_UNIT_DELAY},
                                         {0}};
    evc_collection *rows = evc_report_table(
        b->report, (evc_table){.key = "sinks", .name_heading = "Sink", .columns = columns});
    for (int n = 0; n < b->tree->count; n++)
        if (b->tree->items[n].kind == EVC_NODE_SINK)
            put_times(b, n, evc_put_dict(rows, b->tree->items[n].name));
}

static void add_path(const builder *b, const char *key, const char *title, int sink) {
    static const evc_column columns[] = {
        {"kind", "Kind", EVC_UNIT_NONE},    {"active_steps", "Active", EVC_UNIT_NONE},
        {"fresh", "Fresh", EVC_UNIT_DELAY}, {"degradation", "Aging", EVC_UNIT_DELAY},
        {"aged", "Aged", EVC_UNIT_DELAY},   {0}};
    evc_collection *rows = evc_report_table(
        b->report,
        (evc_table){.key = key, .name_heading = "Point", .title = title, .columns = columns});
    evc_ints path = {0};
    for (int n = sink; n != EVC_NONE; n = b->tree->items[n].parent)
        EVC_PUSH(rows->arena, path, n);
    for (int i = path.count - 1; i >= 0; i--) {
        const int n = path.items[i];
        evc_collection *row = evc_put_dict(rows, b->tree->items[n].name);
        evc_put_string(row, "kind", evc_node_kind_names[b->tree->items[n].kind]);
        if (b->aging.active_steps && b->tree->items[n].kind == EVC_NODE_GATE)
            evc_put_whole(row, "active_steps", b->aging.active_steps[n]);
        put_times(b, n, row);
    }
}

static void add_skew(const builder *b, const char *key, const char *heading, evc_spread spread) {
    const char *latest = b->tree->items[spread.latest].name;
    const char *earliest = b->tree->items[spread.earliest].name;
    evc_collection *pair = evc_put_dict(b->extremes, key);
    evc_put_string(pair, "latest", latest);
    evc_put_string(pair, "earliest", earliest);
    evc_report_number(b->report, (evc_column){key, heading, EVC_UNIT_DELAY}, spread.skew,
                      spread.skew > 0 ? evc_format(pair->arena, "%s - %s", latest, earliest)
                                      : NULL);
}

evc_report *evc_aging_report(evc_ctx *ctx, const evc_db *db, int mode) {
    builder b = {.report = evc_report_new(ctx->scratch, "Aging skew"), .tree = &db->tree};
    if (!evc_analyse_aging(ctx, db, mode, &b.aging))
        return NULL;
    const evc_aging *aging = &b.aging;
    const char *mode_name = aging->mode == EVC_NONE ? "" : db->setup.modes.items[aging->mode].name;
    if (aging->mode != EVC_NONE)
        b.report->title = evc_format(ctx->scratch, "Aging skew in power mode %s%s", mode_name,
                                     mode == EVC_NONE ? " (the worst)" : "");
    evc_put_string(b.report->data, "mode", mode_name);
    add_sinks(&b);
    add_path(&b, "most_aged_path", "Most aged path", aging->aging_spread.latest);
    add_path(&b, "least_aged_path", "Least aged path", aging->aging_spread.earliest);
    b.extremes = evc_put_dict(b.report->data, "extremes");
    add_skew(&b, "fresh_skew", "Fresh skew", aging->fresh_spread);
    add_skew(&b, "aged_skew", "Aged skew", aging->aged_spread);
    add_skew(&b, "worst_skew", "Worst skew",
             aging->worst_skew > aging->fresh_spread.skew ? aging->aged_spread
                                                          : aging->fresh_spread);
    add_skew(&b, "aging_skew", "Aging skew", aging->aging_spread);
    return b.report;
}
