/* The SDC commands that bear on the clock tree. They take the standard's options, and pass over
 * those that only concern early analysis or data paths. */
#include "cmd/script.h"

#include <limits.h>
#include <math.h>

static const unsigned char sdc_script[] = {
#include "tcl/sdc.tcl.inc"
    0};

/* An option's names and patterns, as the first of ports, pins and nets that they match. */
static bool resolve_objects(const evc_call *call, const char *option, evc_netlist_class last,
                            evc_strings *names) {
    static const evc_netlist_class classes[] = {EVC_PORTS, EVC_PINS, EVC_NETS};
    const evc_strings *words = &evc_arg_of(call, option)->words;
    if (words->count > 0 && !evc_require(call->ctx, call->db, EVC_NEEDS_NETLIST))
        return false;
    for (int w = 0; w < words->count; w++) {
        const int before = names->count;
        for (int c = 0; c < EVC_COUNT(classes) && classes[c] <= last && names->count == before; c++)
            evc_netlist_match(call->ctx->scratch, &call->db->netlist, classes[c], words->items[w],
                              names);
        if (names->count == before)
            return evc_fail(call->ctx, EVC_MSG_NOT_FOUND, "there is no %s \"%s\"",
                            last == EVC_PORTS ? "port" : "port, pin or net", words->items[w]);
    }
    return true;
}

static bool store_clock(const evc_call *call, evc_clock clock) {
    clock.name = evc_word_of(call, "-name");
    if (!resolve_objects(call, "sources", EVC_NETS, &clock.sources))
        return false;
    if (!clock.name && clock.sources.count == 0)
        return evc_fail(call->ctx, EVC_MSG_USAGE, "a clock needs a source or a -name");
    const int port =
        clock.name ? evc_netlist_find(&call->db->netlist, EVC_PORTS, clock.name) : EVC_NONE;
    if (clock.sources.count == 0 && port != EVC_NONE && !call->nested) /* in SDC it is virtual */
        EVC_PUSH(call->ctx->scratch, clock.sources, clock.name);
    clock.name = clock.name ? clock.name : clock.sources.items[0];
    evc_drop_front(call->ctx, call->db);
    return evc_store_clock(call->ctx, call->db, clock, evc_given(call, "-add")) &&
           evc_netlist_edited(call);
}

// clang-format off
#define CLOCK_OPTIONS                                                                              \
    {"-name", EVC_ARG_WORD, .help = "By default, that of the first source."},                      \
    {"-add", EVC_ARG_FLAG, .help = "Keep other clocks on these sources. The first is traced."},    \
    {"-comment", EVC_ARG_WORD, .help = "Passed over."}
#define ANALYSIS_OPTIONS                                                                           \
    {"-rise", EVC_ARG_FLAG, .help = "For the rising edge alone."},                                 \
    {"-fall", EVC_ARG_FLAG, .help = "For the falling edge alone."},                                \
    {"-min", EVC_ARG_FLAG, .help = "Without -max, the command is passed over."},                   \
    {"-max", EVC_ARG_FLAG, .help = "For late analysis, which is the one done."}
#define CLOCK_RELATION_OPTIONS                                                                     \
    {"-clock", EVC_ARG_WORD, .help = "Passed over."},                                              \
    {"-clock_fall", EVC_ARG_FLAG, .help = "Passed over."}
// clang-format on

static const evc_option create_clock_options[] = {
    {"sources", EVC_ARG_WORDS,
     .help = "Ports, pins or nets; by default, the port of its name. A clock with none sets the "
             "frequency of a tree that is not a netlist's."},
    {"-period", EVC_ARG_NUMBER, "At least 1 ps.", .required = true, .unit = EVC_UNIT_DELAY},
    {"-waveform", EVC_ARG_NUMBERS, "When it rises and falls; by default, at 0 and half the period.",
     .unit = EVC_UNIT_DELAY},
    CLOCK_OPTIONS,
    {0}};

static bool create_clock(evc_call *call) {
    const double period = evc_arg_of(call, "-period")->number;
    const double *edges = evc_arg_of(call, "-waveform")->numbers.items;
    return evc_check_length(call, "-waveform", 2) &&
           store_clock(call, (evc_clock){.period = period,
                                         .rise = edges ? edges[0] : 0,
                                         .fall = edges ? edges[1] : period / 2});
}

const evc_command evc_create_clock_command = {.name = "create_clock",
                                              .summary = "Define a clock.",
                                              .options = create_clock_options,
                                              .run = create_clock};

static const evc_option create_generated_clock_options[] = {
    {"sources", EVC_ARG_WORDS, "The pins where it appears.", .required = true},
    {"-source", EVC_ARG_WORDS, "A port or pin of its master.", .required = true},
    {"-master_clock", EVC_ARG_WORDS, .help = "Where several clocks reach that pin."},
    {"-divide_by", EVC_ARG_INTEGER, "The period grows by this.", .least = 1, .most = INT_MAX},
    {"-multiply_by", EVC_ARG_INTEGER, "The period shrinks by this.", .least = 1, .most = INT_MAX},
    {"-edges", EVC_ARG_NUMBERS,
     .help = "The master's edges, from 1, at which it rises, falls and rises again."},
    {"-combinational", EVC_ARG_FLAG, .help = "The same as -divide_by 1."},
    {"-invert", EVC_ARG_FLAG, .help = "Kept for write_sdc; the netlist decides the sense."},
    {"-duty_cycle", EVC_ARG_WORD, .help = "Passed over."},
    {"-edge_shift", EVC_ARG_WORD, .help = "Passed over."},
    CLOCK_OPTIONS,
    {0}};

/* Its period only matters if the trace cannot reach it, as behind a PLL. */
static const evc_clock *likeliest_master(const evc_db *db, const evc_derivation *from) {
    const evc_clock *master = evc_find_clock(&db->constraints, from->master);
    for (int c = 0; !master && c < db->constraints.clocks.count; c++)
        for (int i = 0; i < db->constraints.clocks.items[c].sources.count; i++)
            if (strcmp(db->constraints.clocks.items[c].sources.items[i], from->pin) == 0)
                master = &db->constraints.clocks.items[c];
    return master ? master : db->constraints.clocks.items;
}

static bool create_generated_clock(evc_call *call) {
    const evc_strings *master = &evc_arg_of(call, "-master_clock")->words;
    const evc_doubles *edges = &evc_arg_of(call, "-edges")->numbers;
    evc_strings pins = {0};
    if (!resolve_objects(call, "-source", EVC_NETS, &pins) ||
        !evc_check_length(call, "-edges", EVC_CLOCK_EDGES))
        return false;
    if (call->db->constraints.clocks.count == 0)
        return evc_fail(call->ctx, EVC_MSG_STATE,
                        "there is no master clock; run create_clock first");
    if (pins.count == 0 || evc_arg_of(call, "sources")->words.count == 0)
        return evc_fail(call->ctx, EVC_MSG_USAGE,
                        "a generated clock needs a -source and a pin of its own");
    evc_derivation from = {.pin = pins.items[0],
                           .master = master->count > 0 ? master->items[0] : NULL,
                           .divide_by = evc_arg_of(call, "-divide_by")->integer,
                           .multiply_by = evc_arg_of(call, "-multiply_by")->integer,
                           .inverted = evc_given(call, "-invert")};
    if (from.master && evc_names_require(call->ctx, &call->db->constraints.clocks.names, "clock",
                                         from.master) == EVC_NONE)
        return false;
    for (int i = 0; i < edges->count; i++)
        from.edges[i] = (int)fmin(fmax(edges->items[i], 1), INT_MAX);
    const double period = likeliest_master(call->db, &from)->period * evc_period_ratio(&from);
    return store_clock(call, (evc_clock){.period = period, .fall = period / 2, .from = from});
}

static const evc_command create_generated_clock_command = {
    .name = "create_generated_clock",
    .summary = "Define a clock that comes from another.",
    .details = "The trace goes on through the register that makes it, and its sinks are a group of "
               "their own.",
    .needs = EVC_NEEDS_NETLIST,
    .options = create_generated_clock_options,
    .run = create_generated_clock};

typedef void setting_editor(const evc_call *call, evc_pin_setting *setting);

static bool edit_settings(const evc_call *call, evc_netlist_class last, setting_editor *edit) {
    evc_strings names = {0};
    if (!resolve_objects(call, "objects", last, &names))
        return false;
    for (int i = 0; i < names.count && (evc_given(call, "-max") || !evc_given(call, "-min")); i++)
        edit(call, evc_edit_pin_setting(call->db, names.items[i]));
    return evc_netlist_edited(call);
}

static bool covers(const evc_call *call, evc_slope slope) {
    return evc_given(call, slope == EVC_RISE ? "-rise" : "-fall") ||
           !evc_given(call, slope == EVC_RISE ? "-fall" : "-rise");
}

static const char *const case_values[] = {"0",    "1",      "zero",    "one",
                                          "none", "rising", "falling", NULL};
static const evc_option set_case_analysis_options[] = {
    {"value", EVC_ARG_CHOICE, "The last three leave the pin free.", .required = true,
     .choices = case_values},
    {"objects", EVC_ARG_WORDS, "Ports, pins or nets.", .required = true},
    {0}};

static void edit_level(const evc_call *call, evc_pin_setting *setting) {
    const int value = evc_arg_of(call, "value")->integer;
    setting->level = value > 3 ? EVC_UNKNOWN : value % 2 ? EVC_HIGH : EVC_LOW;
}

static bool set_case_analysis(evc_call *call) {
    return edit_settings(call, EVC_NETS, edit_level);
}

static const evc_command set_case_analysis_command = {
    .name = "set_case_analysis",
    .summary = "Hold pins constant, as to choose a multiplexer's clock.",
    .needs = EVC_NEEDS_NETLIST,
    .options = set_case_analysis_options,
    .run = set_case_analysis};

static const evc_option set_input_transition_options[] = {
    {"transition", EVC_ARG_NUMBER, "The slew.", .required = true, .unit = EVC_UNIT_DELAY},
    {"objects", EVC_ARG_WORDS, "Ports.", .required = true},
    ANALYSIS_OPTIONS,
    CLOCK_RELATION_OPTIONS,
    {0}};

static void edit_transition(const evc_call *call, evc_pin_setting *setting) {
    setting->driving_cell = setting->driving_pin = NULL;
    for (evc_slope slope = 0; slope < EVC_SLOPES; slope++)
        if (covers(call, slope))
            setting->transition[slope] = evc_arg_of(call, "transition")->number;
}

static bool set_input_transition(evc_call *call) {
    return edit_settings(call, EVC_PORTS, edit_transition);
}

static const evc_command set_input_transition_command = {.name = "set_input_transition",
                                                         .summary = "Set the slew at input ports.",
                                                         .needs = EVC_NEEDS_NETLIST,
                                                         .options = set_input_transition_options,
                                                         .run = set_input_transition};

static const evc_option set_driving_cell_options[] = {
    {"objects", EVC_ARG_WORDS, "Ports.", .required = true},
    {"-lib_cell", EVC_ARG_WORD, "A library cell.", .required = true},
    {"-pin", EVC_ARG_WORD, .help = "Its output, if it has several."},
    {"-input_transition_rise", EVC_ARG_NUMBER, "At its input.", "0", .unit = EVC_UNIT_DELAY},
    {"-input_transition_fall", EVC_ARG_NUMBER, "At its input.", "0", .unit = EVC_UNIT_DELAY},
    {"-library", EVC_ARG_WORD, .help = "Passed over."},
    {"-from_pin", EVC_ARG_WORD, .help = "Passed over."},
    {"-dont_scale", EVC_ARG_FLAG, .help = "Passed over."},
    {"-no_design_rule", EVC_ARG_FLAG, .help = "Passed over."},
    ANALYSIS_OPTIONS,
    CLOCK_RELATION_OPTIONS,
    {0}};

static void edit_driver(const evc_call *call, evc_pin_setting *setting) {
    evc_arena *arena = call->db->constraints.arena;
    setting->driving_cell = evc_strdup(arena, evc_word_of(call, "-lib_cell"));
    setting->driving_pin = evc_strdup_or_null(arena, evc_word_of(call, "-pin"));
    setting->transition[EVC_RISE] = evc_arg_of(call, "-input_transition_rise")->number;
    setting->transition[EVC_FALL] = evc_arg_of(call, "-input_transition_fall")->number;
}

static bool set_driving_cell(evc_call *call) {
    const evc_cell *cell = evc_require_cell(call->ctx, evc_active_corner(&call->db->libraries),
                                            evc_word_of(call, "-lib_cell"));
    const char *pin = evc_word_of(call, "-pin");
    if (cell && pin && evc_find_cell_pin(cell, pin) == EVC_NONE)
        return evc_fail(call->ctx, EVC_MSG_NOT_FOUND, "%s has no pin \"%s\"", cell->name, pin);
    return cell && edit_settings(call, EVC_PORTS, edit_driver);
}

static const evc_command set_driving_cell_command = {
    .name = "set_driving_cell",
    .summary = "Drive input ports from a library cell.",
    .details = "The last cell given drives both edges.",
    .needs = EVC_NEEDS_NETLIST,
    .options = set_driving_cell_options,
    .run = set_driving_cell};

static const evc_option set_load_options[] = {
    {"load", EVC_ARG_NUMBER, "Outside the design.", .required = true, .unit = EVC_UNIT_CAPACITANCE},
    {"objects", EVC_ARG_WORDS, "Ports. On a net it has no effect.", .required = true},
    {"-pin_load", EVC_ARG_FLAG, .help = "Passed over."},
    {"-wire_load", EVC_ARG_FLAG, .help = "Passed over."},
    {"-subtract_pin_load", EVC_ARG_FLAG, .help = "Passed over."},
    ANALYSIS_OPTIONS,
    {0}};

static void edit_load(const evc_call *call, evc_pin_setting *setting) {
    setting->load = evc_arg_of(call, "load")->number;
}

static bool set_load(evc_call *call) {
    return edit_settings(call, EVC_NETS, edit_load);
}

static const evc_command set_load_command = {.name = "set_load",
                                             .summary = "Put a capacitance on output ports.",
                                             .needs = EVC_NEEDS_NETLIST,
                                             .options = set_load_options,
                                             .run = set_load};

static const evc_option set_wire_load_model_options[] = {
    {"-name", EVC_ARG_WORD, "One of the libraries' models, or {} for ideal wires.",
     .required = true},
    {"-library", EVC_ARG_WORD, .help = "Passed over."},
    {"objects", EVC_ARG_WORDS, .help = "Passed over; the model is the whole design's."},
    {"-min", EVC_ARG_FLAG, .help = "Without -max, the command is passed over."},
    {"-max", EVC_ARG_FLAG, .help = "For late analysis, which is the one done."},
    {0}};

static bool set_wire_load_model(evc_call *call) {
    evc_db *db = call->db;
    const char *name = evc_word_of(call, "-name");
    if (*name && !evc_find_wire_load(&db->libraries, name))
        return evc_fail(call->ctx, EVC_MSG_NOT_FOUND, "no library has a wire load model \"%s\"",
                        name);
    if (evc_given(call, "-max") || !evc_given(call, "-min"))
        db->constraints.wire_load = evc_strdup(evc_db_arena(db, &db->constraints.arena), name);
    return evc_netlist_edited(call);
}

static const evc_command set_wire_load_model_command = {
    .name = "set_wire_load_model",
    .summary = "Choose the estimate for nets without parasitics.",
    .details = "At first it is the library's default, as in other timers.",
    .needs = EVC_NEEDS_NETLIST,
    .options = set_wire_load_model_options,
    .run = set_wire_load_model};

static const evc_option read_sdc_options[] = {
    {"file", EVC_ARG_INPUT, "It may be gzipped.", .required = true}, {0}};

static bool read_sdc(evc_call *call) {
    const evc_library *library = call->db->libraries.files.items[0];
    const evc_script script = {(const char *)sdc_script, "read_sdc", NULL, library->time_unit,
                               library->capacitance_unit};
    return evc_run_script(call, &script, evc_word_of(call, "file")) && evc_netlist_edited(call);
}

static const evc_command read_sdc_command = {
    .name = "read_sdc",
    .summary = "Read constraints.",
    .details = "The file is Tcl, and sees copies of your global variables. It cannot run programs "
               "or write files. "
               "Its bare numbers are in the first library's units. Commands other than those of "
               "this group are counted and skipped.",
    .needs = EVC_NEEDS_NETLIST,
    .options = read_sdc_options,
    .run = read_sdc};

static const evc_command *const commands[] = {
    &read_sdc_command,          &evc_create_clock_command,     &create_generated_clock_command,
    &set_case_analysis_command, &set_input_transition_command, &set_driving_cell_command,
    &set_load_command,          &set_wire_load_model_command,  NULL};

const evc_command_group evc_constraint_commands = {"Constraints", commands};
