#include "cmd/command.h"
#include "picture/dot_pictures.h"
#include "picture/page.h"

#include <limits.h>

static const evc_option write_report_options[] = {
    {"file", EVC_ARG_OUTPUT, "Replaced atomically.", .required = true},
    {"-title", EVC_ARG_WORD, .help = "By default, the design's name."},
    {0}};

static bool write_report(evc_call *call) {
    return evc_write_page(call->ctx, call->db, evc_word_of(call, "-title"),
                          evc_word_of(call, "file"));
}

static const evc_command write_report_command = {
    .name = "write_report",
    .summary = "Write an HTML page with pictures of all that the database holds.",
    .details = "It is one file, has no script, and fetches nothing.",
    .options = write_report_options,
    .run = write_report};

typedef enum { VIEW_TREE, VIEW_GRAPH } view;
static const char *const view_names[] = {"tree", "graph", NULL};

static const evc_option write_dot_options[] = {
    {"file", EVC_ARG_OUTPUT, "Replaced atomically.", .required = true},
    {"-view", EVC_ARG_CHOICE, "By default, the tree if there is one.", .choices = view_names},
    {"-max_sinks", EVC_ARG_INTEGER, "A node that drives more gets one box for them all.", "3",
     .most = INT_MAX},
    {0}};

static bool write_dot(evc_call *call) {
    const evc_db *db = call->db;
    const evc_arg *chosen = evc_arg_of(call, "-view");
    const view usual = db->tree.count == 0 && db->circuits.count == 0 ? VIEW_GRAPH : VIEW_TREE;
    evc_text out = evc_text_new(call->ctx->scratch);
    if ((chosen->given ? (view)chosen->integer : usual) == VIEW_TREE)
        return evc_draw_tree_as_dot(call->ctx, &out, db, evc_arg_of(call, "-max_sinks")->integer) &&
               evc_save(call, "file", &out);
    if (!evc_require(call->ctx, db, EVC_NEEDS_GRAPH))
        return false;
    evc_draw_graph_as_dot(&out, db);
    return evc_save(call, "file", &out);
}

static const evc_command write_dot_command = {
    .name = "write_dot",
    .summary = "Draw the clock tree or the graph, for Graphviz.",
    .details = "A tree's nodes show their fresh arrival plus aging. For a graph that read_dfg can "
               "read again, use write_dfg.",
    .options = write_dot_options,
    .run = write_dot};

static const evc_command *const commands[] = {&write_report_command, &write_dot_command, NULL};

const evc_command_group evc_picture_commands = {"Pictures", commands};
