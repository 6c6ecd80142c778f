#include "cmd/command.h"
#include "report/filter.h"
#include "report/objects.h"

static evc_collection *properties_of(evc_view *view, evc_object_class class, int index) {
    evc_collection *properties = evc_collection_new(view->ctx->scratch);
    evc_put_string(properties, "name", evc_object_names(view->db, class)->list.items[index]);
    evc_describe(view, class, index, properties);
    return properties;
}

static const evc_option get_options[] = {
    {"patterns", EVC_ARG_WORDS, .help = "Names, in which * and ? are wild cards.", "*"},
    {"-filter", EVC_ARG_WORD,
     .help = "Keep the objects whose properties pass a test such as {type == mul && step > 2}."},
    {"-quiet", EVC_ARG_FLAG, .help = "Do not warn of a pattern that matches nothing."},
    {0}};

/* `kind` narrows clock nodes to one kind, unless it is EVC_NONE. */
static const bool *match_patterns(const evc_call *call, evc_object_class class, int kind) {
    const evc_arg *patterns = evc_arg_of(call, "patterns");
    const evc_names *names = evc_object_names(call->db, class);
    bool *matched = EVC_NEW(call->ctx->scratch, bool, names->list.count);
    for (int p = 0; p < patterns->words.count; p++) {
        const char *pattern = patterns->words.items[p];
        const bool wild = strpbrk(pattern, "*?");
        const int first = wild ? 0 : evc_names_find(names, pattern);
        bool any = false;
        for (int i = evc_max(first, 0); i < (wild ? names->list.count : first + 1); i++)
            if (evc_glob_match(pattern, names->list.items[i]) &&
                (kind == EVC_NONE || (int)call->db->tree.items[i].kind == kind))
                any = matched[i] = true;
        if (!any && strcmp(pattern, "*") != 0 && !evc_given(call, "-quiet"))
            evc_say(call->ctx, EVC_MSG_NO_MATCH, "%s: nothing matches \"%s\"", call->command->name,
                    pattern);
    }
    return matched;
}

static bool get_objects(evc_call *call, evc_object_class class, int kind) {
    const evc_arg *expression = evc_arg_of(call, "-filter");
    const evc_filter *filter = NULL;
    if (expression->given &&
        !(filter = evc_parse_filter(call->ctx, expression->word, evc_property_names(class))))
        return false;
    const evc_names *names = evc_object_names(call->db, class);
    const bool *matched = match_patterns(call, class, kind);
    evc_view view = {.ctx = call->ctx, .db = call->db};
    evc_collection *result = evc_return_collection(call, EVC_LIST);
    for (int i = 0; i < names->list.count; i++)
        if (matched[i] &&
            (!filter || evc_filter_accepts(call->ctx, filter, properties_of(&view, class, i))))
            evc_put_string(result, NULL, names->list.items[i]);
    return true;
}

#define GETTER(command, class, kind, what)                                                         \
    static bool command(evc_call *call) {                                                          \
        return get_objects(call, class, kind);                                                     \
    }                                                                                              \
    static const evc_command command##_command = {.name = #command,                                \
                                                  .summary = "Return the names of " what ".",      \
                                                  .options = get_options,                          \
                                                  .run = (command)}

GETTER(get_operations, EVC_OBJECT_OPERATION, EVC_NONE, "operations");
GETTER(get_modules, EVC_OBJECT_MODULE, EVC_NONE, "modules");
GETTER(get_module_types, EVC_OBJECT_MODULE_TYPE, EVC_NONE, "module types");
GETTER(get_clock_nodes, EVC_OBJECT_CLOCK_NODE, EVC_NONE, "clock nodes of any kind");
GETTER(get_clock_gates, EVC_OBJECT_CLOCK_NODE, EVC_NODE_GATE, "clock gates");
GETTER(get_clock_sinks, EVC_OBJECT_CLOCK_NODE, EVC_NODE_SINK, "clock sinks");
GETTER(get_pmabs, EVC_OBJECT_CLOCK_NODE, EVC_NODE_PMAB, "PMABs");
GETTER(get_power_modes, EVC_OBJECT_POWER_MODE, EVC_NONE, "power modes");
GETTER(get_buffers, EVC_OBJECT_BUFFER, EVC_NONE, "buffers for PMABs");

GETTER(get_clocks, EVC_OBJECT_CLOCK, EVC_NONE, "clocks");
GETTER(get_corners, EVC_OBJECT_CORNER, EVC_NONE, "library corners");

static const evc_option netlist_options[] = {
    {"patterns", EVC_ARG_WORDS,
     .help = "Full names, in which * and ? are wild cards that match / too.", "*"},
    {"-hierarchical", EVC_ARG_FLAG, .help = "Match the patterns at every level."},
    {"-quiet", EVC_ARG_FLAG, .help = "Do not warn of a pattern that matches nothing."},
    {0}};

static bool get_netlist_objects(evc_call *call, evc_netlist_class class) {
    evc_arena *arena = call->ctx->scratch;
    const evc_netlist *netlist = &call->db->netlist;
    const evc_strings *patterns = &evc_arg_of(call, "patterns")->words;
    evc_strings found = {0};
    for (int p = 0; p < patterns->count; p++) {
        const int before = found.count;
        for (int below = 0; below < (evc_given(call, "-hierarchical") ? 2 : 1); below++) {
            const char *pattern = evc_format(arena, "%s%s", below ? "*/" : "", patterns->items[p]);
            evc_netlist_match(arena, netlist, class, pattern, &found);
            if (class == EVC_INSTANCES)
                evc_netlist_match(arena, netlist, EVC_SCOPES, pattern, &found);
        }
        if (found.count == before && class == EVC_PINS &&
            strchr(patterns->items[p], '/')) /* of the hierarchy */
            evc_netlist_match(arena, netlist, EVC_NETS, patterns->items[p], &found);
        if (found.count == before && !evc_given(call, "-quiet"))
            evc_say(call->ctx, EVC_MSG_NO_MATCH, "%s: nothing matches \"%s\"", call->command->name,
                    patterns->items[p]);
    }
    evc_collection *result = evc_return_collection(call, EVC_LIST);
    evc_names listed = {0};
    for (int i = 0; i < found.count; i++)
        if (evc_names_intern(arena, &listed, found.items[i]) == result->values.count)
            evc_put_string(result, NULL, found.items[i]);
    return true;
}

static bool get_ports_that(evc_call *call, bool (*accepts)(const evc_netlist *netlist, int pin)) {
    const evc_netlist *netlist = &call->db->netlist;
    const evc_constraints *constraints = &call->db->constraints;
    evc_names clocks = {0};
    for (int c = 0; c < constraints->clocks.count && evc_given(call, "-no_clocks"); c++)
        for (int i = 0; i < constraints->clocks.items[c].sources.count; i++)
            evc_names_intern(call->ctx->scratch, &clocks,
                             constraints->clocks.items[c].sources.items[i]);
    evc_collection *result = evc_return_collection(call, EVC_LIST);
    for (int pin = netlist->first_port; pin < netlist->pin_count; pin++) {
        const char *name = evc_netlist_name(call->ctx->scratch, netlist, EVC_PORTS, pin);
        if (accepts(netlist, pin) && evc_names_find(&clocks, name) == EVC_NONE)
            evc_put_string(result, NULL, name);
    }
    return true;
}

static const evc_option port_options[] = {
    {"-no_clocks", EVC_ARG_FLAG, .help = "Leave out the clocks' sources."}, {0}};

#define NETLIST_GETTER(command, getter, argument, its_options, what)                               \
    static bool command(evc_call *call) {                                                          \
        return getter(call, argument);                                                             \
    }                                                                                              \
    static const evc_command command##_command = {.name = #command,                                \
                                                  .summary = "Return the names of " what ".",      \
                                                  .needs = EVC_NEEDS_NETLIST,                      \
                                                  .options = (its_options),                        \
                                                  .run = (command)}

NETLIST_GETTER(get_ports, get_netlist_objects, EVC_PORTS, netlist_options, "the design's ports");
NETLIST_GETTER(get_pins, get_netlist_objects, EVC_PINS, netlist_options, "the design's pins");
NETLIST_GETTER(get_cells, get_netlist_objects, EVC_INSTANCES, netlist_options,
               "the design's instances");
NETLIST_GETTER(get_nets, get_netlist_objects, EVC_NETS, netlist_options, "the design's nets");
NETLIST_GETTER(all_inputs, get_ports_that, evc_pin_drives, port_options, "the input ports");
NETLIST_GETTER(all_outputs, get_ports_that, evc_pin_listens, port_options, "the output ports");

static const evc_option get_property_options[] = {
    {"object", EVC_ARG_WORD, "A name.", .required = true},
    {"property", EVC_ARG_WORD,
     .help = "Without it, all that the object has are returned as a dict."},
    {"-class", EVC_ARG_CHOICE,
     "Where objects share a name; otherwise the first in this list that has the property is meant.",
     .choices = evc_object_class_names},
    {0}};

static bool fail_for_property(const evc_call *call, const char *name, const char *property,
                              evc_object_class class) {
    evc_text known = evc_text_new(call->ctx->scratch);
    for (const char *const *key = evc_property_names(class); *key; key++)
        evc_text_join(&known, ", ", *key);
    return evc_fail(call->ctx, EVC_MSG_NOT_FOUND, "%s %s has no property \"%s\", only %s",
                    evc_object_class_names[class], name, property, known.bytes);
}

static bool get_property(evc_call *call) {
    const char *name = evc_word_of(call, "object");
    const evc_arg *property = evc_arg_of(call, "property");
    const evc_arg *wanted = evc_arg_of(call, "-class");
    evc_view view = {.ctx = call->ctx, .db = call->db};
    int first_named = EVC_NONE;
    for (evc_object_class class = 0; class < EVC_OBJECT_CLASSES; class ++) {
        const int index = evc_names_find(evc_object_names(call->db, class), name);
        if (index == EVC_NONE || (wanted->given && wanted->integer != (int)class))
            continue;
        first_named = first_named == EVC_NONE ? (int)class : first_named;
        if (property->given &&
            evc_word_index(evc_property_names(class), property->word) == EVC_NONE)
            continue;
        const evc_value all = {.type = EVC_DICT, .collection = properties_of(&view, class, index)};
        call->result = property->given ? evc_get(all.collection, property->word) : NULL;
        if (!property->given)
            evc_return(call, all);
        return true;
    }
    if (first_named != EVC_NONE)
        return fail_for_property(call, name, property->word, (evc_object_class)first_named);
    return evc_fail(call->ctx, EVC_MSG_NOT_FOUND, "there is no %s \"%s\"",
                    wanted->given ? wanted->word : "object", name);
}

static const evc_command get_property_command = {
    .name = "get_property",
    .summary = "Return a property of an object.",
    .details = "One that is not known yet, such as the step of an unscheduled operation, is empty.",
    .options = get_property_options,
    .run = get_property};

static const evc_command *const commands[] = {&get_operations_command,
                                              &get_modules_command,
                                              &get_module_types_command,
                                              &get_clock_nodes_command,
                                              &get_clock_gates_command,
                                              &get_clock_sinks_command,
                                              &get_pmabs_command,
                                              &get_power_modes_command,
                                              &get_buffers_command,
                                              &get_clocks_command,
                                              &get_corners_command,
                                              &get_ports_command,
                                              &get_pins_command,
                                              &get_cells_command,
                                              &get_nets_command,
                                              &all_inputs_command,
                                              &all_outputs_command,
                                              &get_property_command,
                                              NULL};

const evc_command_group evc_query_commands = {"Queries", commands};
