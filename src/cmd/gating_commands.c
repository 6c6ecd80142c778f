#include "cmd/command.h"
#include "gating/gating.h"

#include <limits.h>
#include <math.h>

static const char *const objectives[] = {"power", "aging_skew", NULL};
static const char *const paddings[] = {"all", "internal", "none", NULL};

// clang-format off
#define GATING_OPTIONS                                                                             \
    {"-objective", EVC_ARG_CHOICE, "What to minimise. Ties go to the other.", "power",             \
     .choices = objectives},                                                                       \
    {"-max_power", EVC_ARG_NUMBER, "Limit on modules + gates + control.", .unit = EVC_UNIT_POWER}, \
    {"-max_clock_power", EVC_ARG_NUMBER, "Limit on gates + control.", .unit = EVC_UNIT_POWER},     \
    {"-max_skew", EVC_ARG_NUMBER, "Limit on the aging skew.", .unit = EVC_UNIT_DELAY},             \
    {"-padding", EVC_ARG_CHOICE,                                                                   \
     "Which gates may run in steps in which nothing below them does.", "all",                      \
     .choices = paddings},                                                                         \
    {"-order", EVC_ARG_WORDS, .help = "Fix the leaves: all the modules, from left to right."},     \
    {"-seed", EVC_ARG_INTEGER, "For the search.", "1", .most = INT_MAX},                           \
    EVC_OPTIMISER_OPTIONS
// clang-format on

static bool synthesise(evc_call *call, bool rebind) {
    static const char *const method_names[] = {"auto", "matching", "left_edge", "balanced", NULL};
    const evc_arg *order = evc_arg_of(call, "-order");
    evc_ints modules = {0};
    if (!evc_names_resolve(call->ctx, &order->words, &call->db->modules.names, "module", &modules))
        return evc_fail_option(call, "-order");
    const evc_gating_request request = {
        .rebind = rebind,
        .method =
            (evc_gating_method)evc_word_index(method_names, evc_arg_of(call, "-method")->word),
        .goal = {(evc_objective)evc_arg_of(call, "-objective")->integer,
                 {evc_number_or(call, "-max_power", INFINITY),
                  evc_number_or(call, "-max_clock_power", INFINITY),
                  evc_number_or(call, "-max_skew", INFINITY)}},
        .padding = (evc_padding)evc_arg_of(call, "-padding")->integer,
        .order = order->given ? &modules : NULL,
        .model_path = evc_arg_of(call, "-write_model")->word,
        .effort = {evc_deadline(call), evc_arg_of(call, "-seed")->integer}};
    evc_outcome outcome;
    evc_score score;
    if (!evc_synthesise_gating(call->ctx, call->db, &request, &outcome, &score))
        return false;
    evc_collection *result = evc_return_outcome(
        call, &outcome,
        evc_format(call->ctx->scratch, "power %.10g uW (clock %.10g uW), aging skew %.4g ns",
                   score.power, score.clock_power, score.skew));
    evc_put_number(result, "power", score.power);
    evc_put_number(result, "clock_power", score.clock_power);
    evc_put_number(result, "aging_skew", score.skew);
    return true;
}

static const char *const binding_methods[] = {"auto", "left_edge", "balanced", NULL};

static const evc_option bind_modules_options[] = {
    {"-method", EVC_ARG_CHOICE,
     "auto optimises. left_edge and balanced are the papers' baselines, and get a matching tree.",
     "auto", .choices = binding_methods},
    GATING_OPTIONS,
    {0}};

static bool bind_modules(evc_call *call) {
    return synthesise(call, true);
}

static const evc_command bind_modules_command = {
    .name = "bind_modules",
    .summary = "Choose the binding and the gated tree together.",
    .details = "Returns status, objective, bound, gap, seconds, power, clock_power and aging_skew.",
    .needs = EVC_NEEDS_SCHEDULE,
    .options = bind_modules_options,
    .run = bind_modules};

static const char *const tree_methods[] = {"auto", "matching", NULL};

static const evc_option build_gated_tree_options[] = {
    {"-method", EVC_ARG_CHOICE,
     "auto optimises. matching is Tellez's heuristic, the papers' baseline.", "auto",
     .choices = tree_methods},
    GATING_OPTIONS,
    {0}};

static bool build_gated_tree(evc_call *call) {
    return synthesise(call, false);
}

static const evc_command build_gated_tree_command = {
    .name = "build_gated_tree",
    .summary = "Choose leaf order and padding for the binding.",
    .details = "It fills the topology from create_clock_node, or else a balanced binary one. "
               "Returns what bind_modules does.",
    .needs = EVC_NEEDS_BINDING,
    .options = build_gated_tree_options,
    .run = build_gated_tree};

static const evc_command *const commands[] = {&bind_modules_command, &build_gated_tree_command,
                                              NULL};

const evc_command_group evc_gating_commands = {"Gating optimisers", commands};
