#include "io/scanner.h"
#include "io/spef_file.h"

typedef struct {
    evc_text *out;
    const evc_netlist *netlist;
    evc_text name;
} writer;

static void add_name(writer *w, evc_netlist_class class, int index) {
    evc_text_clear(&w->name);
    evc_add_netlist_name(&w->name, w->netlist, class, index);
    evc_add_escaped(w->out, w->name.bytes, "/[]");
}

static void add_node(writer *w, const evc_rc_tree *tree, int n) {
    evc_text_add(w->out, " ");
    if (tree->nodes[n].pin == EVC_NONE)
        evc_text_printf(w->out, ":%d", n);
    else
        add_name(w, EVC_PINS, tree->nodes[n].pin);
}

static void add_net(writer *w, int net, const evc_rc_tree *tree) {
    evc_text_printf(w->out, "*DESIGN_FLOW \"PIN_CAP %s\"\n*D_NET ",
                    tree->includes_pins ? "INPUT_OUTPUT" : "NONE");
    add_name(w, EVC_NETS, net);
    evc_text_add(w->out, " 0\n*CONN");
    for (int n = 0; n < tree->count; n++) {
        if (tree->nodes[n].pin != EVC_NONE) {
            evc_text_add(w->out, "\n*I");
            add_node(w, tree, n);
        }
    }
    evc_text_add(w->out, "\n*CAP");
    for (int n = 0; n < tree->count; n++) {
        evc_text_printf(w->out, "\n%d", n + 1);
        add_node(w, tree, n);
        evc_text_printf(w->out, " %.9g", tree->nodes[n].capacitance);
    }
    evc_text_add(w->out, "\n*RES");
    for (int n = 1; n < tree->count; n++) {
        evc_text_printf(w->out, "\n%d", n);
        add_node(w, tree, tree->nodes[n].parent);
        add_node(w, tree, n);
        evc_text_printf(w->out, " %.9g", tree->nodes[n].resistance);
    }
    evc_text_add(w->out, "\n*END\n");
}

void evc_add_spef(evc_text *out, const evc_db *db) {
    writer w = {out, &db->netlist, evc_text_new(out->arena)};
    evc_text_add(out, "*SPEF\n*C_UNIT 1 PF\n*R_UNIT 1 KOHM\n");
    for (int net = 0; net < db->netlist.net_count; net++)
        if (db->parasitics.by_net[net].count > 0)
            add_net(&w, net, &db->parasitics.by_net[net]);
}
