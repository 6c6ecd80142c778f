#include "cmd/command.h"
#include "db/tree.h"
#include "report/reports.h"

#include <math.h>

static const evc_arg *figure_arg(const evc_call *call, int figure) {
    return evc_arg_of(call, evc_format(call->ctx->scratch, "-%s", evc_figure_names[figure]));
}

static const evc_option set_gate_model_options[] = {
    {"-power", EVC_ARG_NUMBERS, "Per active step.", .unit = EVC_UNIT_POWER},
    {"-transition_power", EVC_ARG_NUMBERS, "Per change of the gate's enable.",
     .unit = EVC_UNIT_POWER},
    {"-alpha", EVC_ARG_NUMBERS, "End-of-life slowdown per active step.", .unit = EVC_UNIT_DELAY},
    {"-delay", EVC_ARG_NUMBERS, "Fresh delay.", .unit = EVC_UNIT_DELAY},
    {0}};

static bool set_gate_model(evc_call *call) {
    evc_setup *setup = &call->db->setup;
    for (int f = 0; f < EVC_GATE_MODEL_FIGURES; f++) {
        const evc_arg *arg = figure_arg(call, f);
        if (arg->given)
            setup->gate_model[f] = (evc_doubles){0};
        for (int i = 0; i < arg->numbers.count; i++)
            EVC_PUSH(evc_db_arena(call->db, &setup->arena), setup->gate_model[f],
                     arg->numbers.items[i]);
    }
    evc_drop_front(call->ctx, call->db);
    return !figure_arg(call, EVC_FIGURE_DELAY)->given ||
           evc_drop_results(call->ctx, call->db, EVC_DROP_PMABS, EVC_WITH_NOTE);
}

static const evc_command set_gate_model_command = {
    .name = "set_gate_model",
    .summary = "Set the clock gates' figures by level.",
    .details = "Each list runs from the leaves up, and its last value repeats. A figure that was "
               "never set, or is set to {}, comes from the H-tree estimate. A built tree stays, "
               "and is reported with the new figures.",
    .options = set_gate_model_options,
    .run = set_gate_model};

/* In the order of evc_node_kind; PMABs come from insert_pmab alone. */
static const char *const user_kinds[] = {"source", "gate", "buffer", "inverter",
                                         "wire",   "sink", NULL};

static const evc_option create_clock_node_options[] = {
    {"name", EVC_ARG_WORD, "A new name. A sink with a module's name is that module's clock pin.",
     .required = true},
    {"-kind", EVC_ARG_CHOICE, "Only gates stop the clock.", "gate", .choices = user_kinds},
    {"-parent", EVC_ARG_WORD,
     .help = "The node that drives it. The first node is the root, and has none."},
    {"-delay", EVC_ARG_NUMBER, "Fresh delay.", .unit = EVC_UNIT_DELAY},
    {"-degradation", EVC_ARG_NUMBER, "End-of-life slowdown that does not depend on activity.",
     .unit = EVC_UNIT_DELAY},
    {"-alpha", EVC_ARG_NUMBER, "A gate's end-of-life slowdown per active step.",
     .unit = EVC_UNIT_DELAY},
    {"-power", EVC_ARG_NUMBER, "A gate's power per active step.", .unit = EVC_UNIT_POWER},
    {"-transition_power", EVC_ARG_NUMBER, "A gate's power per change of its enable.",
     .unit = EVC_UNIT_POWER},
    {0}};

static bool create_clock_node(evc_call *call) {
    evc_db *db = call->db;
    const evc_arg *parent = evc_arg_of(call, "-parent");
    evc_node node = evc_make_node(evc_arg_of(call, "name")->word,
                                  (evc_node_kind)evc_arg_of(call, "-kind")->integer, EVC_NONE);
    for (int f = 0; f < EVC_FIGURE_COUNT; f++)
        node.figures[f] = figure_arg(call, f)->given ? figure_arg(call, f)->number : NAN;
    const bool has_parent = parent->given && *parent->word;
    const int built = has_parent ? evc_names_find(&db->tree.names, parent->word) : EVC_NONE;
    if (built != EVC_NONE && db->tree.items[built].derived)
        return evc_fail(
            call->ctx, EVC_MSG_TOPOLOGY,
            "%s was made by an optimiser; only nodes from create_clock_node can be parents",
            parent->word);
    if (!evc_drop_results(call->ctx, db, EVC_DROP_TREE, EVC_WITH_NOTE))
        return false;
    if (has_parent && (node.parent = evc_names_require(call->ctx, &db->tree.names, "clock node",
                                                       parent->word)) == EVC_NONE)
        return false;
    return evc_add_node(call->ctx, db, node, 0) != EVC_NONE;
}

static const evc_command create_clock_node_command = {
    .name = "create_clock_node",
    .summary = "Add a node to a clock tree of your own.",
    .details = "The optimisers put one module on each childless node. A gate's figures default to "
               "the gate model's, and other nodes' to 0.",
    .options = create_clock_node_options,
    .run = create_clock_node};

static bool remove_clock_tree(evc_call *call) {
    call->db->tree = (evc_tree){0};
    evc_drop_front(call->ctx, call->db);
    return true;
}

static const evc_command remove_clock_tree_command = {.name = "remove_clock_tree",
                                                      .summary =
                                                          "Remove every clock node, yours too.",
                                                      .run = remove_clock_tree};

static bool report_clock_tree(evc_call *call) {
    return evc_return_report(call, evc_tree_report(call->ctx, call->db));
}

static const evc_command report_clock_tree_command = {
    .name = "report_clock_tree",
    .summary = "Report every node, with the gates' patterns.",
    .options = evc_report_options,
    .run = report_clock_tree};

static bool report_clock_power(evc_call *call) {
    return evc_return_report(call, evc_power_report(call->ctx, call->db));
}

static const evc_command report_clock_power_command = {
    .name = "report_clock_power",
    .summary = "Report the power of modules, gates and control.",
    .needs = EVC_NEEDS_TREE,
    .options = evc_report_options,
    .run = report_clock_power};

static const evc_option report_aging_skew_options[] = {
    {"-mode", EVC_ARG_WORD, .help = "A power mode; by default the one with the worst skew."},
    EVC_REPORT_OPTIONS,
    {0}};

static bool report_aging_skew(evc_call *call) {
    const evc_arg *named = evc_arg_of(call, "-mode");
    int mode = EVC_NONE;
    if (named->given && (mode = evc_names_require(call->ctx, &call->db->setup.modes.names,
                                                  "power mode", named->word)) == EVC_NONE)
        return false;
    return evc_return_report(call, evc_aging_report(call->ctx, call->db, mode));
}

static const evc_command report_aging_skew_command = {
    .name = "report_aging_skew",
    .summary = "Report arrivals and skew, fresh and aged.",
    .needs = EVC_NEEDS_TREE,
    .options = report_aging_skew_options,
    .run = report_aging_skew};

static const evc_command *const commands[] = {&set_gate_model_command,
                                              &create_clock_node_command,
                                              &remove_clock_tree_command,
                                              &report_clock_tree_command,
                                              &report_clock_power_command,
                                              &report_aging_skew_command,
                                              NULL};

const evc_command_group evc_tree_commands = {"Clock trees", commands};
