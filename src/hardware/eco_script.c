#include "hardware/cells.h"
#include "hardware/eco.h"
#include "io/scanner.h"
#include "io/sdc_file.h"

typedef struct {
    evc_text *out;
    const evc_db *db;
    const evc_eco *eco;
    evc_names nets; /* each is in the script's array `net`, under its index */
    evc_text path;
} writer;

static void add_scope(writer *w, int scope) {
    const evc_scope *in = &w->db->netlist.scopes.items[scope];
    if (scope == 0)
        return;
    add_scope(w, in->parent);
    evc_add_escaped(&w->path,
                    w->db->netlist.scopes.items[in->parent].circuit->parts.items[in->part].name,
                    "$.");
    evc_text_add(&w->path, "/");
}

/* What makes an object takes the netlist's own spelling of the path. */
static void add_new_path(writer *w, const char *name) {
    evc_text_clear(&w->path);
    if (evc_is_linked(&w->db->netlist))
        add_scope(w, evc_scope_of_name(&w->db->netlist, name, &name));
    evc_text_add(&w->path, name);
    evc_add_tcl_word(w->out, w->path.bytes);
}

static void add_query(const writer *w, const char *query, const char *name) {
    evc_text_printf(w->out, "[%s [list ", query);
    evc_add_tcl_word(w->out, name);
    evc_text_add(w->out, "]]");
}

static void define_net(writer *w, const char *name) {
    const int known = w->nets.list.count;
    if (!name || evc_constant_bit(name) != EVC_NONE ||
        evc_names_intern(w->out->arena, &w->nets, name) < known)
        return;
    const evc_netlist *netlist = &w->db->netlist;
    const int pin = evc_netlist_find(netlist, EVC_PINS, name);
    evc_text_printf(w->out, "set eco_net(%d) ", known);
    if (evc_names_find(&w->eco->nets, name) != EVC_NONE) {
        evc_text_add(w->out, "[make_net ");
        add_new_path(w, name);
        evc_text_add(w->out, "]");
    } else if (evc_is_linked(netlist) ? pin != EVC_NONE && !evc_is_port(netlist, pin)
                                      : strchr(name, '/') != NULL) {
        evc_text_add(w->out, "[get_nets -of_objects ");
        add_query(w, "get_pins", name);
        evc_text_add(w->out, "]");
    } else {
        add_query(w, "get_nets", name);
    }
    evc_text_add(w->out, "\n");
}

static void add_edit(const writer *w, const char *command, const char *net, const char *pin) {
    evc_text_printf(w->out, "%s $eco_net(%d) ", command, evc_names_find(&w->nets, net));
    add_query(w, "get_pins", pin);
    evc_text_add(w->out, "\n");
}

static void add_instance(writer *w, const char *name, const evc_cell *cell) {
    evc_text_add(w->out, "make_instance ");
    add_new_path(w, name);
    evc_text_add(w->out, " ");
    evc_add_tcl_word(w->out, cell->name);
    evc_text_add(w->out, "\n");
}

/* An editor has no constant nets. Without a tie cell, the timer is at least told the level. */
static void add_tie(writer *w, const char *instance, const char *pin, bool high) {
    evc_arena *arena = w->out->arena;
    const evc_cell_pool pool = evc_usable_cells(w->db);
    const evc_match tie = evc_match_tie(&pool, high);
    const char *name = evc_format(arena, "%s_%s_tie", instance, pin);
    const char *load = evc_format(arena, "%s/%s", instance, pin);
    if (!tie.cell) {
        evc_text_printf(w->out, "set_case_analysis %d ", high);
        add_query(w, "get_pins", load);
        evc_text_add(w->out, " ;# tie this pin\n");
        return;
    }
    evc_text_printf(w->out, "set eco_net(%d) [make_net ", evc_names_intern(arena, &w->nets, name));
    add_new_path(w, evc_format(arena, "%s_net", name));
    evc_text_add(w->out, "]\n");
    add_instance(w, name, tie.cell);
    add_edit(w, "connect_pin", name,
             evc_format(arena, "%s/%s", name, tie.cell->pins.items[tie.output].name));
    add_edit(w, "connect_pin", name, load);
}

void evc_add_eco_script(evc_text *out, const evc_db *db, const evc_eco *eco) {
    writer w = {.out = out, .db = db, .eco = eco, .path = evc_text_new(out->arena)};
    evc_text_add(out, "# Clock tree changes from evenclock.\n");
    for (int i = 0; i < eco->inputs.count; i++)
        evc_text_printf(out, "# Give the new net %s a driver.\n", eco->inputs.items[i]);
    for (const evc_move *move = eco->moves.items; move < eco->moves.items + eco->moves.count;
         move++) {
        define_net(&w, move->pin);
        define_net(&w, move->net);
    }
    for (const evc_added_cell *c = eco->cells.items; c < eco->cells.items + eco->cells.count; c++)
        for (int p = 0; p < c->cell->pins.count; p++)
            define_net(&w, c->nets[p]);
    for (const evc_move *move = eco->moves.items; move < eco->moves.items + eco->moves.count;
         move++) {
        add_edit(&w, "disconnect_pin", move->pin, move->pin);
        add_edit(&w, "connect_pin", move->net, move->pin);
    }
    for (int i = 0; i < eco->removed.count; i++) {
        evc_text_add(out, "delete_instance [get_full_name "); /* OpenSTA 2.0 takes only a name */
        add_query(&w, "get_cells", eco->removed.items[i]);
        evc_text_add(out, "]\n");
    }
    for (const evc_added_cell *c = eco->cells.items; c < eco->cells.items + eco->cells.count; c++) {
        add_instance(&w, c->name, c->cell);
        for (int p = 0; p < c->cell->pins.count; p++) {
            const char *pin = c->cell->pins.items[p].name;
            if (c->nets[p] && evc_constant_bit(c->nets[p]) != EVC_NONE)
                add_tie(&w, c->name, pin, evc_constant_bit(c->nets[p]) == EVC_BIT_HIGH);
            else if (c->nets[p])
                add_edit(&w, "connect_pin", c->nets[p],
                         evc_format(out->arena, "%s/%s", c->name, pin));
        }
    }
}
