#include "cmd/conditions.h"

// clang-format off
#define SINK_OPTIONS                                                                               \
    {"objects", EVC_ARG_WORDS, "Sinks, or the pins, nodes or instances above them.",               \
     .required = true},                                                                            \
    {"-remove", EVC_ARG_FLAG, .help = "Take that back."}
// clang-format on

static const evc_option set_clock_ignore_pins_options[] = {SINK_OPTIONS, {0}};

static bool set_clock_ignore_pins(evc_call *call) {
    const evc_netlist *netlist = &call->db->netlist;
    evc_strings names = {0};
    bool cuts_trace = false;
    if (!evc_resolve_objects(call, &names))
        return false;
    for (int i = 0; i < names.count; i++) {
        const int pin = evc_netlist_find(netlist, EVC_PINS, names.items[i]);
        cuts_trace = cuts_trace || (pin != EVC_NONE && !evc_is_port(netlist, pin) &&
                                    !evc_pin_type(netlist, pin)->trigger);
        evc_edit_annotation(call->db, names.items[i])->ignored = !evc_given(call, "-remove");
    }
    return !cuts_trace || evc_netlist_edited(call);
}

static const evc_command set_clock_ignore_pins_command = {
    .name = "set_clock_ignore_pins",
    .summary = "Leave sinks out of every skew.",
    .details = "The trace stops at an ignored pin of a cell that is no register, so that cell may "
               "be unknown.",
    .options = set_clock_ignore_pins_options,
    .run = set_clock_ignore_pins};

static const evc_option set_skew_group_options[] = {
    {"group", EVC_ARG_WORD, "A name; a clock's adds to that clock's sinks.", .required = true},
    SINK_OPTIONS,
    {0}};

static bool set_skew_group(evc_call *call) {
    evc_db *db = call->db;
    evc_strings names = {0};
    if (!evc_check_name(call->ctx, "skew group", evc_word_of(call, "group")) ||
        !evc_resolve_objects(call, &names))
        return false;
    const char *group =
        evc_strdup(evc_db_arena(db, &db->conditions.arena), evc_word_of(call, "group"));
    for (int i = 0; i < names.count; i++)
        evc_edit_annotation(db, names.items[i])->skew_group =
            evc_given(call, "-remove") ? NULL : group;
    return true;
}

static const evc_command set_skew_group_command = {
    .name = "set_skew_group",
    .summary = "Compare sinks with each other, and not with the rest of their clock.",
    .options = set_skew_group_options,
    .run = set_skew_group};

static const evc_command *const commands[] = {&set_clock_ignore_pins_command,
                                              &set_skew_group_command, NULL};

const evc_command_group evc_group_commands = {"Skew groups", commands};
