#include "cmd/command.h"
#include "db/modules.h"
#include "db/tree.h"
#include "pmab/pmab.h"
#include "report/reports.h"

#include <math.h>

static const evc_option define_buffer_options[] = {
    {"name", EVC_ARG_WORD, "A buffer of this name is replaced.", .required = true},
    {"-delay", EVC_ARG_NUMBER, "Above 0.", .required = true, .unit = EVC_UNIT_DELAY},
    {"-power", EVC_ARG_NUMBER, "With the clock running.", .required = true, .unit = EVC_UNIT_POWER},
    {0}};

static bool define_buffer(evc_call *call) {
    evc_db *db = call->db;
    evc_buffer buffer = {evc_word_of(call, "name"), evc_arg_of(call, "-delay")->number,
                         evc_arg_of(call, "-power")->number};
    if (buffer.delay == 0)
        return evc_fail(call->ctx, EVC_MSG_VALUE, "-delay: a buffer's delay must be above 0");
    if (!evc_check_name(call->ctx, "buffer", buffer.name))
        return false;
    const int known = evc_names_find(&db->setup.buffers.names, buffer.name);
    if (known == EVC_NONE) {
        EVC_TABLE_ADD(evc_db_arena(db, &db->setup.arena), db->setup.buffers, buffer);
        return true;
    }
    buffer.name = db->setup.buffers.items[known].name;
    EVC_SET(db, db->setup.buffers.items[known], buffer);
    return evc_drop_results(call->ctx, db, EVC_DROP_PMABS, EVC_WITH_NOTE);
}

static const evc_command define_buffer_command = {.name = "define_buffer",
                                                  .summary = "Define a buffer for PMAB chains.",
                                                  .options = define_buffer_options,
                                                  .run = define_buffer};

static const evc_option create_power_mode_options[] = {
    {"name", EVC_ARG_WORD, "A new name.", .required = true},
    {"voltages", EVC_ARG_PAIRS,
     "Modules or patterns and their voltages, as in {* 1.2 mul0 1.0}. Later pairs win.",
     .required = true},
    {0}};

static bool create_power_mode(evc_call *call) {
    evc_ctx *ctx = call->ctx;
    const evc_modules *all = &call->db->modules;
    const evc_strings *pairs = &evc_arg_of(call, "voltages")->words;
    evc_power_mode mode = {.name = evc_word_of(call, "name")};
    int *supply_of = evc_new_ints(ctx->scratch, all->count, EVC_NONE);
    for (int i = 0; i < pairs->count; i += 2) {
        evc_ints modules = {0};
        double voltage = 0;
        if (!evc_names_resolve(call->ctx, &(evc_strings){&pairs->items[i], 1, 1}, &all->names,
                               "module", &modules) ||
            !evc_parse_quantity(ctx, pairs->items[i + 1], EVC_UNIT_VOLTAGE, &voltage))
            return false;
        for (int j = 0; j < modules.count; j++) {
            const int m = modules.items[j];
            if (supply_of[m] == EVC_NONE) {
                supply_of[m] = mode.supplies.count;
                EVC_PUSH(ctx->scratch, mode.supplies, (evc_supply){all->items[m].name, 0});
            }
            mode.supplies.items[supply_of[m]].voltage = voltage;
        }
    }
    for (int m = 0; m < all->count; m++)
        if (!evc_module_latency(ctx, &all->items[m], &mode, &(double){0}))
            return false;
    return evc_drop_results(ctx, call->db, EVC_DROP_PMABS, EVC_WITH_NOTE) &&
           evc_add_power_mode(ctx, call->db, mode);
}

static const evc_command create_power_mode_command = {
    .name = "create_power_mode",
    .summary = "Add a power mode: a voltage for each module.",
    .details = "Every module that has latencies needs a voltage, and a latency at that voltage.",
    .options = create_power_mode_options,
    .run = create_power_mode};

static const evc_option remove_power_mode_options[] = {
    {"modes", EVC_ARG_WORDS, "Names or patterns.", .required = true}, {0}};

static bool remove_power_mode(evc_call *call) {
    evc_db *db = call->db;
    const evc_setup old = db->setup;
    evc_ints named = {0};
    if (!evc_names_resolve(call->ctx, &evc_arg_of(call, "modes")->words, &old.modes.names,
                           "power mode", &named) ||
        !evc_drop_results(call->ctx, db, EVC_DROP_PMABS, EVC_WITH_NOTE))
        return false;
    const bool *removed = evc_marks(call->ctx->scratch, &named, old.modes.count);
    EVC_ZERO(&db->setup.modes, 1);
    for (int mode = 0; mode < old.modes.count; mode++)
        if (!removed[mode] && !evc_add_power_mode(call->ctx, db, old.modes.items[mode]))
            return false;
    return true;
}

static const evc_command remove_power_mode_command = {.name = "remove_power_mode",
                                                      .summary = "Remove power modes.",
                                                      .needs = EVC_NEEDS_POWER_MODES,
                                                      .options = remove_power_mode_options,
                                                      .run = remove_power_mode};

static const char *const latency_choices[] = {"optimal", "max", NULL};

static const evc_option insert_pmab_options[] = {
    {"-max_skew", EVC_ARG_NUMBER, "The limit on fresh skew in every power mode.", .required = true,
     .unit = EVC_UNIT_DELAY},
    {"-select", EVC_ARG_CHOICE,
     "One chain for each voltage of the modules below a PMAB, or for each power mode.", "voltage",
     .choices = evc_select_names},
    {"-latency", EVC_ARG_NUMBER,
     "The arrival to align with: whichever costs least, the latest of any module in any mode, or "
     "this one.",
     "optimal", .unit = EVC_UNIT_DELAY, .choices = latency_choices},
    {"-buffers", EVC_ARG_WORDS, .help = "The buffers to build chains from: names or patterns.",
     "*"},
    {"-mux_delay", EVC_ARG_NUMBER, "The delay of each PMAB's multiplexer.", "0",
     .unit = EVC_UNIT_DELAY},
    {"-at", EVC_ARG_WORDS,
     .help = "The clock nodes to put a PMAB before: names or patterns. By default, every sink."},
    EVC_OPTIMISER_OPTIONS,
    {0}};

static bool choose_buffers(const evc_call *call, evc_ints *buffers) {
    const evc_names *names = &call->db->setup.buffers.names;
    evc_ints named = {0};
    if (names->list.count == 0)
        return evc_fail(call->ctx, EVC_MSG_STATE, "there are no buffers; run define_buffer first");
    if (!evc_names_resolve(call->ctx, &evc_arg_of(call, "-buffers")->words, names, "buffer",
                           &named))
        return evc_fail_option(call, "-buffers");
    const bool *chosen = evc_marks(call->ctx->scratch, &named, names->list.count);
    for (int b = 0; b < names->list.count; b++)
        if (chosen[b])
            EVC_PUSH(call->ctx->scratch, *buffers, b);
    return buffers->count > 0 || evc_fail(call->ctx, EVC_MSG_VALUE, "-buffers: the list is empty");
}

static bool insert_pmab(evc_call *call) {
    const evc_arg *latency = evc_arg_of(call, "-latency");
    const evc_arg *at = evc_arg_of(call, "-at");
    evc_pmab_request request = {.max_skew = evc_arg_of(call, "-max_skew")->number,
                                .mux_delay = evc_arg_of(call, "-mux_delay")->number,
                                .select = (evc_select)evc_arg_of(call, "-select")->integer,
                                .latency_choice = latency->integer == EVC_NONE
                                                      ? EVC_LATENCY_GIVEN
                                                      : (evc_latency_choice)latency->integer,
                                .latency = latency->number,
                                .at = at->given ? &at->words : NULL,
                                .model_path = evc_word_of(call, "-write_model"),
                                .deadline = evc_deadline(call)};
    if (at->given && at->words.count == 0)
        return evc_fail(call->ctx, EVC_MSG_VALUE, "-at: the list is empty");
    evc_outcome outcome;
    if (!choose_buffers(call, &request.buffers) ||
        !evc_insert_pmabs(call->ctx, call->db, &request, &outcome))
        return false;
    const int pmabs = evc_count_nodes(&call->db->tree, EVC_NODE_PMAB);
    evc_return_outcome(call, &outcome,
                       evc_format(call->ctx->scratch, "%s, power %.10g uW",
                                  evc_counted(call->ctx->scratch, pmabs, "PMAB"),
                                  outcome.objective));
    return true;
}

static const evc_command insert_pmab_command = {
    .name = "insert_pmab",
    .summary = "Bound the skew in every mode at least power.",
    .details = "It replaces any earlier PMABs. Without a clock tree, one source drives every "
               "module. Returns status, objective, bound, gap and seconds.",
    .needs = EVC_NEEDS_POWER_MODES,
    .options = insert_pmab_options,
    .run = insert_pmab};

static bool remove_pmab(evc_call *call) {
    return evc_drop_results(call->ctx, call->db, EVC_DROP_PMABS, EVC_QUIETLY);
}

static const evc_command remove_pmab_command = {
    .name = "remove_pmab", .summary = "Take all PMABs out of the tree.", .run = remove_pmab};

static bool report_pmab(evc_call *call) {
    return evc_return_report(call, evc_pmab_report(call->ctx, call->db));
}

static const evc_command report_pmab_command = {
    .name = "report_pmab",
    .summary = "Report the PMABs' chains and each mode's skew.",
    .options = evc_report_options,
    .run = report_pmab};

static const evc_command *const commands[] = {&define_buffer_command,
                                              &create_power_mode_command,
                                              &remove_power_mode_command,
                                              &insert_pmab_command,
                                              &remove_pmab_command,
                                              &report_pmab_command,
                                              NULL};

const evc_command_group evc_pmab_commands = {"Power modes", commands};
