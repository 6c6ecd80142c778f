#include "timing/constants.h"

typedef struct {
    evc_arena *arena;
    const evc_netlist *netlist;
    evc_level *levels;
    evc_ints changed; /* instances to look at again */
} propagation;

/* The first level that a pin gets stands, and case analysis comes first. */
static void hold_pin(propagation *p, int pin, evc_level level) {
    if (p->levels[pin] != EVC_UNKNOWN)
        return;
    p->levels[pin] = level;
    if (!evc_is_port(p->netlist, pin))
        EVC_PUSH(p->arena, p->changed, p->netlist->instance_of_pin[pin]);
}

static void hold_net(propagation *p, int net, evc_level level) {
    if (net != EVC_NONE)
        EVC_EACH_PIN(p->netlist, net, pin)
    hold_pin(p, *pin, level);
}

static void evaluate(propagation *p, const evc_instance *instance, bool ties_only) {
    const evc_level *levels = p->levels + instance->first_pin;
    for (int i = 0; i < instance->cell->pins.count; i++) {
        const evc_cell_pin *pin = &instance->cell->pins.items[i];
        if (!pin->function || levels[i] != EVC_UNKNOWN ||
            (ties_only && pin->function->inputs.count > 0) ||
            (pin->three_state && evc_logic_level(pin->three_state, levels) != EVC_LOW))
            continue;
        const evc_level level = evc_logic_level(pin->function, levels);
        if (level != EVC_UNKNOWN)
            hold_net(p, p->netlist->net_of_pin[instance->first_pin + i], level);
    }
}

static void apply_case_analysis(propagation *p, const evc_constraints *constraints, bool on_nets) {
    for (int i = 0; i < constraints->pins.count; i++) {
        const evc_pin_setting *setting = &constraints->pins.items[i];
        if (setting->level == EVC_UNKNOWN)
            continue;
        const int pin = evc_netlist_find(p->netlist, EVC_PINS, setting->name);
        const bool whole_net = pin == EVC_NONE || evc_pin_drives(p->netlist, pin);
        if (whole_net && on_nets)
            hold_net(p, evc_net_named(p->netlist, setting->name), setting->level);
        else if (!whole_net)
            hold_pin(p, pin, setting->level);
    }
}

const evc_level *evc_propagate_constants(evc_arena *arena, const evc_netlist *netlist,
                                         const evc_constraints *constraints) {
    propagation p = {.arena = arena,
                     .netlist = netlist,
                     .levels = EVC_NEW(arena, evc_level, netlist->pin_count)};
    apply_case_analysis(&p, constraints, false);
    apply_case_analysis(&p, constraints, true);
    hold_net(&p, EVC_NET_LOW, EVC_LOW);
    hold_net(&p, EVC_NET_HIGH, EVC_HIGH);
    for (int i = 0; i < netlist->instance_count; i++)
        evaluate(&p, &netlist->instances[i], true);
    while (p.changed.count > 0)
        evaluate(&p, &netlist->instances[p.changed.items[--p.changed.count]], false);
    return p.levels;
}

bool evc_arc_is_live(const evc_cell *cell, const evc_arc *arc, const evc_level *levels,
                     evc_slope in, evc_slope out) {
    enum { MOST_PINS = 64 };
    if (!arc->causes[in][out] || levels[arc->from] != EVC_UNKNOWN ||
        levels[arc->to] != EVC_UNKNOWN ||
        (arc->when && evc_logic_level(arc->when, levels) == EVC_LOW))
        return false;
    const evc_cell_pin *output = &cell->pins.items[arc->to];
    if (output->three_state && evc_logic_level(output->three_state, levels) == EVC_HIGH)
        return false;
    if (arc->type != EVC_ARC_COMBINATIONAL || !output->function ||
        cell->storage.kind != EVC_NO_STORAGE || cell->gate_parks != EVC_UNKNOWN ||
        cell->pins.count > MOST_PINS)
        return true;
    bool moving[MOST_PINS] = {0};
    moving[arc->from] = true;
    const evc_response response = evc_logic_respond(output->function, levels, moving);
    return in == out ? response.follows : response.inverts;
}
