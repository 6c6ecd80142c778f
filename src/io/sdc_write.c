#include "base/output.h"
#include "db/pmab.h"
#include "db/tree.h"
#include "io/scanner.h"
#include "io/sdc_file.h"
#include "io/verilog_file.h"

#include <math.h>

typedef struct {
    evc_text out, word;
    const evc_db *db;
    double time_unit, capacitance_unit;
} writer;

void evc_add_tcl_word(evc_text *out, const char *word) {
    if (strpbrk(word, "{}\\")) {
        evc_add_escaped(out, word, "/.");
        return;
    }
    const bool plain = *word && !strpbrk(word, " []$\";#");
    evc_text_add(out, plain ? "" : "{");
    evc_text_add(out, word);
    evc_text_add(out, plain ? "" : "}");
}

static void add_query(writer *w, const char *query, const char *const *names, int count) {
    evc_text_clear(&w->word);
    for (int i = 0; i < count; i++) {
        evc_text_add(&w->word, i ? " " : "");
        if (strpbrk(names[i], " {}\\\""))
            evc_add_tcl_word(&w->word, names[i]);
        else
            evc_text_add(&w->word, names[i]);
    }
    evc_text_printf(&w->out, " [%s ", query);
    evc_add_tcl_word(&w->out, w->word.bytes);
    evc_text_add(&w->out, "]");
}

static void add_objects(writer *w, const char *const *names, int count) {
    const evc_netlist *netlist = &w->db->netlist;
    if (count == 0)
        return;
    const bool is_port =
        evc_netlist_find(netlist, EVC_PORTS, names[0]) != EVC_NONE || !strchr(names[0], '/');
    add_query(w, is_port ? "get_ports" : "get_pins", names, count);
}

static void add_derivation(writer *w, const evc_derivation *from) {
    evc_text_add(&w->out, " -source");
    add_objects(w, &from->pin, 1);
    if (from->master) {
        evc_text_add(&w->out, " -master_clock");
        add_query(w, "get_clocks", &from->master, 1);
    }
    if (from->edges[0] > 0)
        evc_text_printf(&w->out, " -edges {%d %d %d}", from->edges[0], from->edges[1],
                        from->edges[2]);
    else if (from->multiply_by > 1)
        evc_text_printf(&w->out, " -multiply_by %d", from->multiply_by);
    else
        evc_text_printf(&w->out, " -divide_by %d", evc_max(from->divide_by, 1));
    evc_text_add(&w->out, from->inverted ? " -invert" : "");
}

static void add_clock(writer *w, const evc_clock *clock, evc_names *sources) {
    evc_text_add(&w->out,
                 clock->from.pin ? "create_generated_clock -name " : "create_clock -name ");
    evc_add_tcl_word(&w->out, clock->name);
    if (clock->from.pin)
        add_derivation(w, &clock->from);
    else
        evc_text_printf(&w->out, " -period %.10g -waveform {%.10g %.10g}",
                        clock->period / w->time_unit, clock->rise / w->time_unit,
                        clock->fall / w->time_unit);
    const int known = sources->list.count;
    for (int i = 0; i < clock->sources.count; i++)
        evc_names_intern(w->out.arena, sources, clock->sources.items[i]);
    evc_text_add(&w->out, sources->list.count < known + clock->sources.count ? " -add" : "");
    add_objects(w, clock->sources.items, clock->sources.count);
    evc_text_add(&w->out, "\n");
}

static void end_setting(writer *w, const evc_pin_setting *setting) {
    add_objects(w, &setting->name, 1);
    evc_text_add(&w->out, "\n");
}

static void add_setting(writer *w, const evc_pin_setting *setting) {
    if (setting->level != EVC_UNKNOWN) {
        evc_text_printf(&w->out, "set_case_analysis %d", setting->level == EVC_HIGH);
        end_setting(w, setting);
    }
    if (setting->load > 0) {
        evc_text_printf(&w->out, "set_load %.10g", setting->load / w->capacitance_unit);
        end_setting(w, setting);
    }
    if (setting->driving_cell) {
        evc_text_add(&w->out, "set_driving_cell -lib_cell ");
        evc_add_tcl_word(&w->out, setting->driving_cell);
        evc_text_add(&w->out, setting->driving_pin ? " -pin " : "");
        if (setting->driving_pin)
            evc_add_tcl_word(&w->out, setting->driving_pin);
        for (evc_slope slope = 0; slope < EVC_SLOPES; slope++)
            evc_text_printf(&w->out, " -input_transition_%s %.10g", evc_slope_names[slope],
                            setting->transition[slope] / w->time_unit);
        end_setting(w, setting);
    }
    for (evc_slope slope = 0; slope < EVC_SLOPES && !setting->driving_cell; slope++) {
        if (setting->transition[slope] > 0) {
            evc_text_printf(&w->out, "set_input_transition -%s %.10g", evc_slope_names[slope],
                            setting->transition[slope] / w->time_unit);
            end_setting(w, setting);
        }
    }
}

/* Timers disagree on whether -rise is the edge at the source or at the pin, so where those differ,
 * the active edge's latency stands for both. */
static void add_latencies(writer *w, const evc_node *sink, evc_times arrival) {
    bool turned = false;
    bool divided = false;
    for (const evc_node *node = sink; node->parent != EVC_NONE;
         node = &w->db->tree.items[node->parent]) {
        turned = turned != (evc_element_of(node)->sense == EVC_INVERTS);
        divided = divided || node->kind == EVC_NODE_DIVIDER;
    }
    const bool one_value = turned || divided || arrival.of[EVC_RISE] == arrival.of[EVC_FALL];
    for (evc_slope slope = 0; slope < EVC_SLOPES; slope++) {
        if (one_value && slope != evc_active_slope(evc_element_of(sink)->trigger))
            continue;
        evc_text_printf(&w->out, "set_clock_latency%s%s %.6g", one_value ? "" : " -",
                        one_value ? "" : evc_slope_names[slope], arrival.of[slope] / w->time_unit);
        add_query(w, "get_pins", &sink->name, 1);
        evc_text_add(&w->out, "\n");
    }
}

/* The timing that the skews were checked under. */
static void add_port_timing(writer *w, const evc_sdc_request *request) {
    const evc_tree *tree = &w->db->tree;
    const evc_netlist *netlist = &w->db->netlist;
    const char *clock = evc_tag_of(tree->items, EVC_TAG_CLOCK);
    const char *clock_net = evc_tag_of(tree->items, EVC_TAG_NET);
    if (!clock || !clock_net)
        return;
    const int source = evc_net_named(netlist, clock_net);
    double earliest = INFINITY;
    for (int n = 0; n < tree->count; n++)
        if (tree->items[n].kind == EVC_NODE_SINK)
            earliest =
                fmin(earliest, request->arrivals[n]
                                   .of[evc_active_slope(evc_element_of(&tree->items[n])->trigger)]);
    for (int pin = netlist->first_port; pin < netlist->pin_count; pin++) {
        const char *port = evc_netlist_name(w->out.arena, netlist, EVC_PINS, pin);
        const bool is_input = evc_pin_drives(netlist, pin);
        if (netlist->net_of_pin[pin] == source)
            continue;
        evc_text_printf(&w->out, "set_%s_delay %.6g -clock", is_input ? "input" : "output",
                        (is_input ? earliest + request->input_delay : -earliest) / w->time_unit);
        add_query(w, "get_clocks", &clock, 1);
        add_query(w, "get_ports", &port, 1);
        evc_text_add(&w->out, "\n");
    }
    evc_text_add(&w->out, "set_propagated_clock [all_clocks]\n");
}

/* For the module that write_verilog makes of a tree that is no netlist's. */
static void add_port_clocks(writer *w, const evc_sdc_request *request) {
    const evc_tree *tree = &w->db->tree;
    const char **names = evc_clock_net_names(w->out.arena, tree);
    if (!request->latencies_only)
        evc_text_printf(&w->out, "create_clock -name clk -period %.10g [get_ports clk]\n",
                        request->period / w->time_unit);
    if (!request->latencies_only && evc_mapped_pmab(tree)) {
        const evc_constraints mode =
            evc_mode_constraints(w->out.arena, w->db, names, request->mode);
        for (int p = 0; p < mode.pins.count; p++)
            add_setting(w, &mode.pins.items[p]);
    }
    for (int n = 0; n < tree->count; n++) {
        if (tree->items[n].kind != EVC_NODE_SINK)
            continue;
        if (!request->latencies_only)
            evc_text_printf(&w->out,
                            "create_generated_clock -name %s -source [get_ports clk] -divide_by 1 "
                            "[get_ports %s]\n",
                            names[n], names[n]);
        evc_text_printf(&w->out, "set_clock_latency %.6g [get_clocks %s]\n",
                        request->arrivals[n].of[EVC_RISE] / w->time_unit, names[n]);
    }
}

bool evc_write_sdc(evc_ctx *ctx, const evc_db *db, const evc_sdc_request *request,
                   const char *path) {
    const evc_library *first = db->libraries.files.count > 0 ? db->libraries.files.items[0] : NULL;
    writer w = {evc_text_new(ctx->scratch), evc_text_new(ctx->scratch), db,
                first ? first->time_unit : 1, first ? first->capacitance_unit : 1};
    evc_text_printf(&w.out,
                    "# %s\n# Times are in units of %g ns. The latencies hold for ideal clocks.\n",
                    request->remark, w.time_unit);
    if (!db->tree.has_cells) {
        add_port_clocks(&w, request);
        return evc_write_file(ctx, path, w.out.bytes, w.out.length);
    }
    evc_names sources = {0};
    for (int generated = 0; generated <= 1 && !request->latencies_only; generated++)
        for (int c = 0; c < db->constraints.clocks.count; c++)
            if ((db->constraints.clocks.items[c].from.pin != NULL) == generated)
                add_clock(&w, &db->constraints.clocks.items[c], &sources);
    for (int p = 0; p < db->constraints.pins.count && !request->latencies_only; p++)
        add_setting(&w, &db->constraints.pins.items[p]);
    if (evc_is_scheduled(db) && !request->latencies_only)
        add_port_timing(&w, request);
    for (int n = 0; n < db->tree.count; n++)
        if (db->tree.items[n].kind == EVC_NODE_SINK)
            add_latencies(&w, &db->tree.items[n], request->arrivals[n]);
    return evc_write_file(ctx, path, w.out.bytes, w.out.length);
}
