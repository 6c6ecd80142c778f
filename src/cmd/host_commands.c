/* The two commands that talk to the tool which evenclock is loaded into. They know it only through
 * the procedures of an adapter; see docs/hosts.md. */
#include "cmd/aged_options.h"
#include "cmd/script.h"
#include "db/tree.h"

static const unsigned char opensta_adapter[] = {
#include "tcl/host_opensta.tcl.inc"
    0};

static bool fail_in_host(const evc_call *call) {
    return evc_fail(call->ctx, EVC_MSG_HOST, "the host's adapter failed: %s",
                    evc_from_tcl(call->ctx->scratch, Tcl_GetObjResult(call->interp)));
}

/* Leaves the procedure's result in the interpreter. An adapter that the user has defined comes
 * first. */
static bool call_adapter(const evc_call *call, const char *name, const evc_value *argument) {
    const char *procedure = evc_format(call->ctx->scratch, "::evenclock::host::%s", name);
    if (!Tcl_FindCommand(call->interp, procedure, NULL, 0) &&
        Tcl_FindCommand(call->interp, "::sta::vertex_iterator", NULL, 0) &&
        Tcl_EvalEx(call->interp, (const char *)opensta_adapter, -1, TCL_EVAL_GLOBAL) != TCL_OK)
        return fail_in_host(call);
    if (!Tcl_FindCommand(call->interp, procedure, NULL, 0))
        return evc_fail(call->ctx, EVC_MSG_HOST,
                        "this is not OpenSTA, and no adapter defines %s; use extract_clock_tree "
                        "and write_sdf, or write one",
                        procedure);
    Tcl_Obj *command = evc_held_string(call->ctx->scratch, procedure);
    if (argument)
        Tcl_ListObjAppendElement(NULL, command, evc_value_to_tcl(argument));
    return Tcl_EvalObjEx(call->interp, command, TCL_EVAL_GLOBAL) == TCL_OK || fail_in_host(call);
}

static bool replay(evc_call *call, Tcl_Obj *line) {
    static const evc_command *const allowed[] = {&evc_create_clock_command,
                                                 &evc_create_clock_node_command};
    Tcl_Size count = 0;
    Tcl_Obj **words = NULL;
    if (Tcl_ListObjGetElements(NULL, line, &count, &words) != TCL_OK)
        count = 0;
    for (int i = 0; i < EVC_COUNT(allowed) && count > 0; i++)
        if (strcmp(Tcl_GetString(words[0]), allowed[i]->name) == 0)
            return evc_run_nested(call, allowed[i], count - 1, words + 1);
    return evc_fail(call->ctx, EVC_MSG_HOST, "it is neither create_clock nor create_clock_node");
}

static bool import_clock_tree(evc_call *call) {
    evc_ctx *ctx = call->ctx;
    if (!call_adapter(call, "clock_tree", NULL))
        return false;
    Tcl_Obj *result = evc_held(ctx->scratch, Tcl_GetObjResult(call->interp));
    Tcl_Size count = 0;
    Tcl_Obj **lines = NULL;
    if (Tcl_ListObjGetElements(call->interp, result, &count, &lines) != TCL_OK)
        return fail_in_host(call);
    call->db->tree = (evc_tree){0};
    evc_drop_front(ctx, call->db);
    for (Tcl_Size i = 0; i < count; i++)
        if (!replay(call, lines[i]))
            return evc_fail(ctx, EVC_MSG_HOST, "%s; the host's adapter gave: %s", ctx->error.text,
                            evc_from_tcl(ctx->scratch, lines[i]));
    const evc_tree *tree = &call->db->tree;
    if (evc_count_nodes(tree, EVC_NODE_SINK) == 0)
        return evc_fail(ctx, EVC_MSG_HOST,
                        "no clock of the host reaches a register; link a design and create a clock "
                        "there first");
    evc_say(ctx, EVC_MSG_EXTRACTED, "imported %s, with %s and %s",
            evc_counted(ctx->scratch, tree->count, "clock node"),
            evc_counted(ctx->scratch, evc_count_nodes(tree, EVC_NODE_GATE), "gate"),
            evc_counted(ctx->scratch, evc_count_nodes(tree, EVC_NODE_SINK), "sink"));
    return true;
}

static const evc_command import_clock_tree_command = {
    .name = "import_clock_tree",
    .summary = "Take the clock tree from the host timer, with the host's own delays.",
    .details = "It replaces the clock tree. No library or netlist needs to be read twice.",
    .run = import_clock_tree};

static const evc_option annotate_options[] = {EVC_AGED_OPTIONS, {0}};

static bool annotate_aged_delays(evc_call *call) {
    static const evc_tag tags[] = {EVC_TAG_INSTANCE, EVC_TAG_INPUT, EVC_TAG_OUTPUT};
    const evc_tree *tree = &call->db->tree;
    evc_aged_tree aged;
    if (!evc_age_tree(call, &aged))
        return false;
    evc_collection *arcs = evc_collection_new(call->ctx->scratch);
    for (int n = 0; n < tree->count; n++) {
        const evc_node *node = &tree->items[n];
        if (!evc_is_cell_path(node))
            continue;
        evc_collection *arc = evc_put_dict(arcs, NULL);
        for (int t = 0; t < EVC_COUNT(tags); t++)
            evc_put_string(arc, evc_tag_names[tags[t]], evc_tag_of(node, tags[t]));
        for (evc_slope slope = 0; slope < EVC_SLOPES; slope++)
            evc_put_number(arc, evc_slope_names[slope],
                           aged.delays[n].of[slope] - aged.life.nominal[n].of[slope]);
    }
    if (!call_adapter(call, "annotate", &(evc_value){.type = EVC_LIST, .collection = arcs}))
        return false;
    evc_say(call->ctx, EVC_MSG_EXTRACTED, "annotated %s in the host",
            evc_counted(call->ctx->scratch, arcs->values.count, "clock cell"));
    return true;
}

static const evc_command annotate_aged_delays_command = {
    .name = "annotate_aged_delays",
    .summary = "Add heat and aging to the host timer's clock delays.",
    .details = "The host's own reports then show aged slack. Each call starts again from the fresh "
               "delays.",
    .needs = EVC_NEEDS_TREE,
    .options = annotate_options,
    .run = annotate_aged_delays};

static const evc_command *const commands[] = {&import_clock_tree_command,
                                              &annotate_aged_delays_command, NULL};

const evc_command_group evc_host_commands = {"Inside a host timer", commands};
