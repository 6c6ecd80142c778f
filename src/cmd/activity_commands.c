#include "aging/stress.h"
#include "cmd/conditions.h"
#include "db/tree.h"
#include "io/activity_file.h"
#include "report/reports.h"

#include <math.h>

static const evc_option activity_options[] = {
    {"file", EVC_ARG_INPUT, "It may be gzipped.", .required = true},
    {"-scope", EVC_ARG_WORD,
     .help = "The design's instance in the simulation, such as tb/dut. By default, the one that "
             "fits best."},
    {0}};

static bool read_saif(evc_call *call) {
    return evc_read_saif(call->ctx, call->db, evc_word_of(call, "file"),
                         evc_word_of(call, "-scope")) &&
           evc_conditions_edited(call);
}

static const evc_command read_saif_command = {.name = "read_saif",
                                              .summary = "Read switching activity from SAIF.",
                                              .options = activity_options,
                                              .run = read_saif};

static bool read_vcd(evc_call *call) {
    return evc_read_vcd(call->ctx, call->db, evc_word_of(call, "file"),
                        evc_word_of(call, "-scope")) &&
           evc_conditions_edited(call);
}

static const evc_command read_vcd_command = {.name = "read_vcd",
                                             .summary =
                                                 "Read switching activity from a waveform dump.",
                                             .options = activity_options,
                                             .run = read_vcd};

static const char *const no_fraction[] = {"none", NULL};
static const evc_option set_gating_fraction_options[] = {
    {"fraction", EVC_ARG_NUMBER,
     "The share of the pulses reaching a gate that it stops; none takes that back.",
     .required = true, .unit = EVC_UNIT_FRACTION, .choices = no_fraction},
    {"gates", EVC_ARG_WORDS, "Names or patterns.", .required = true},
    {0}};

static bool set_gating_fraction(evc_call *call) {
    evc_db *db = call->db;
    const evc_arg *fraction = evc_arg_of(call, "fraction");
    const evc_strings *words = &evc_arg_of(call, "gates")->words;
    if (evc_follows_schedule(call->ctx, db))
        return evc_fail(call->ctx, EVC_MSG_STATE,
                        "these gates follow the schedule; to change them, run build_gated_tree");
    evc_ints gates = {0};
    if (!evc_resolve_gates(call->ctx, &db->tree, words, &gates))
        return false;
    for (int i = 0; i < gates.count; i++)
        evc_edit_annotation(db, db->tree.items[gates.items[i]].name)->gating_fraction =
            fraction->integer == EVC_NONE ? fraction->number : NAN;
    return true;
}

static const evc_command set_gating_fraction_command = {
    .name = "set_gating_fraction",
    .summary = "Say how much of the time gates are closed.",
    .details = "It holds over what a simulation says.",
    .needs = EVC_NEEDS_TREE,
    .options = set_gating_fraction_options,
    .run = set_gating_fraction};

static bool report_activity_annotation(evc_call *call) {
    return evc_return_report(call, evc_annotation_report(call->ctx, call->db));
}

static const evc_command report_activity_annotation_command = {
    .name = "report_activity_annotation",
    .summary = "Report each gate's activity, and where it comes from.",
    .needs = EVC_NEEDS_TREE,
    .options = evc_report_options,
    .run = report_activity_annotation};

static const evc_command *const commands[] = {&read_saif_command, &read_vcd_command,
                                              &set_gating_fraction_command,
                                              &report_activity_annotation_command, NULL};

const evc_command_group evc_activity_commands = {"Activity", commands};
