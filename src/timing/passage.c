#include "timing/passage.h"

#include "timing/constants.h"
#include "timing/energy.h"

#include <math.h>

/* The first live arc of a kind between two pins, with the slopes that such arcs can carry. */
static const evc_arc *find_arcs(const evc_timer *timer, int from, int to, bool clocked,
                                evc_response *response) {
    const evc_instance *instance = evc_owner(timer->netlist, from);
    const evc_cell *cell = instance->cell;
    const bool is_gate = cell->gate_parks != EVC_UNKNOWN;
    const evc_arc *first = NULL;
    for (const evc_arc *arc = cell->arcs.items; arc < cell->arcs.items + cell->arcs.count; arc++) {
        const bool stores = arc->type == EVC_ARC_CLOCKED && !is_gate;
        if (instance->first_pin + arc->from != from || instance->first_pin + arc->to != to ||
            stores != clocked ||
            (arc->type != EVC_ARC_COMBINATIONAL && arc->type != EVC_ARC_CLOCKED))
            continue;
        for (evc_slope in = 0; in < EVC_SLOPES; in++) {
            for (evc_slope out = 0; out < EVC_SLOPES; out++) {
                if (!evc_arc_is_live(cell, arc, timer->levels + instance->first_pin, in, out))
                    continue;
                *(in == out ? &response->follows : &response->inverts) = true;
                first = first ? first : arc;
            }
        }
    }
    return first;
}

bool evc_clock_passes(const evc_timer *timer, int from, int to) {
    const evc_cell *cell = evc_owner(timer->netlist, from)->cell;
    const evc_cell_pin *output = evc_pin_type(timer->netlist, to);
    evc_response response = {0};
    if (cell->gate_parks != EVC_UNKNOWN
            ? evc_pin_type(timer->netlist, from)->gating > EVC_GATING_CLOCK
            : cell->storage.kind != EVC_NO_STORAGE)
        return false;
    return output->direction >= EVC_OUTPUT && find_arcs(timer, from, to, false, &response);
}

bool evc_clock_launches(const evc_timer *timer, int from, int to) {
    evc_response response = {0};
    return find_arcs(timer, from, to, true, &response);
}

typedef struct {
    evc_arena *arena;
    const evc_timer *timer;
    const evc_instance *instance;
    const evc_level *levels; /* of the instance's pins */
    int from, to;
    evc_element *element;
} passage;

static void name_enable(const passage *p, int pin) {
    const evc_netlist *netlist = p->timer->netlist;
    const int constant = p->levels[pin] == EVC_HIGH ? EVC_NET_HIGH : EVC_NET_LOW;
    const int net = p->levels[pin] == EVC_UNKNOWN
                        ? netlist->net_of_pin[p->instance->first_pin + pin]
                        : constant;
    p->element->tags[EVC_TAG_ENABLE] =
        net == EVC_NONE ? NULL : evc_netlist_name(p->arena, netlist, EVC_NETS, net);
}

/* The enable or the test pin opens it. A test pin that is not held is taken to be off. */
static void describe_integrated_gate(const passage *p) {
    const evc_cell *cell = p->instance->cell;
    int best = EVC_NONE;
    int best_rank = 0;
    for (int i = 0; i < cell->pins.count; i++) {
        const evc_gating_role role = cell->pins.items[i].gating;
        const int rank = p->levels[i] == EVC_HIGH    ? 4
                         : p->levels[i] == EVC_LOW   ? 1
                         : role == EVC_GATING_ENABLE ? 3
                                                     : 2;
        if (role > EVC_GATING_CLOCK && rank > best_rank) {
            best = i;
            best_rank = rank;
        }
    }
    if (best != EVC_NONE)
        name_enable(p, best);
    p->element->parking = cell->gate_parks == EVC_HIGH ? EVC_PARKS_HIGH : EVC_PARKS_LOW;
}

/* Pins on the clock's net move with it. If one other input is free, it is the enable. */
static evc_response describe_logic(const passage *p, const evc_logic *function) {
    const evc_cell *cell = p->instance->cell;
    const int *nets = p->timer->netlist->net_of_pin + p->instance->first_pin;
    bool *moving = EVC_NEW(p->arena, bool, cell->pins.count);
    evc_ints free_pins = {0};
    for (int i = 0; i < function->inputs.count; i++) {
        const int pin = function->inputs.items[i];
        if (pin < 0 || p->levels[pin] != EVC_UNKNOWN)
            continue;
        moving[pin] = nets[pin] == p->timer->netlist->net_of_pin[p->from];
        if (!moving[pin])
            EVC_PUSH(p->arena, free_pins, pin);
    }
    const evc_response response = evc_logic_respond(function, p->levels, moving);
    p->element->plain = response.stuck_low || response.stuck_high;
    if (response.stuck_high)
        p->element->parking = response.stuck_low ? EVC_PARKS_EITHER : EVC_PARKS_HIGH;
    if (free_pins.count == 1 && (response.stuck_low || response.stuck_high)) {
        evc_level *trial = EVC_CLONE(p->arena, evc_level, p->levels, cell->pins.count);
        trial[free_pins.items[0]] = EVC_LOW;
        const evc_response when_low = evc_logic_respond(function, trial, moving);
        p->element->enable_low = when_low.follows || when_low.inverts;
        name_enable(p, free_pins.items[0]);
    }
    return response;
}

static void describe_net(evc_arena *arena, const evc_timer *timer, int net, evc_element *element) {
    const evc_net_timing *timing = evc_time_net(timer, net);
    const double supply = timer->corner->first->voltage;
    element->tags[EVC_TAG_NET] = evc_netlist_name(arena, timer->netlist, EVC_NETS, net);
    element->properties[EVC_LOAD] =
        (evc_total_load(timing->load[EVC_RISE]) + evc_total_load(timing->load[EVC_FALL])) / 2;
    element->properties[EVC_ENERGY] = element->properties[EVC_LOAD] * supply * supply;
    EVC_COPY(element->times[EVC_SLEW], timing->slew, EVC_SLOPES);
}

void evc_describe_source(evc_arena *arena, const evc_timer *timer, int net, evc_element *element) {
    describe_net(arena, timer, net, element);
    EVC_COPY(element->times[EVC_CELL_DELAY], evc_time_net(timer, net)->port_delay, EVC_SLOPES);
}

static void time_passage(const passage *p, const evc_arc *arc) {
    const evc_cell *cell = p->instance->cell;
    evc_element *element = p->element;
    double *of = element->properties;
    describe_net(p->arena, p->timer, p->timer->netlist->net_of_pin[p->to], element);
    element->tags[EVC_TAG_OUTPUT] = cell->pins.items[arc->to].name;
    for (evc_slope out = 0; out < EVC_SLOPES; out++) {
        const evc_slope in = evc_input_slope(element->sense, out);
        const double slew = evc_time_pin(p->timer, p->from, in).slew;
        const double delay = evc_time_arcs(p->timer, p->from, p->to, in, out);
        element->times[EVC_CELL_DELAY][out] = isnan(delay) ? 0 : delay;
        of[EVC_ENERGY] += evc_internal_energy(cell, arc->to, arc->from, out, slew, of[EVC_LOAD]);
        of[EVC_DRIVE] =
            fmax(of[EVC_DRIVE], evc_drive_resistance(arc->delay[out], slew, of[EVC_LOAD]));
    }
}

static void describe_input(const passage *p, bool is_sink) {
    const evc_netlist *netlist = p->timer->netlist;
    const evc_cell *cell = p->instance->cell;
    const int input = p->from - p->instance->first_pin;
    evc_element *element = p->element;
    element->tags[EVC_TAG_INSTANCE] =
        evc_netlist_name(p->arena, netlist, EVC_INSTANCES, netlist->instance_of_pin[p->from]);
    element->tags[EVC_TAG_CELL] = cell->name;
    element->tags[EVC_TAG_INPUT] = cell->pins.items[input].name;
    for (evc_slope slope = 0; slope < EVC_SLOPES; slope++) {
        const evc_response_time arriving = evc_time_pin(p->timer, p->from, slope);
        element->times[EVC_WIRE_DELAY][slope] = arriving.delay;
        element->times[EVC_SLEW][slope] = arriving.slew;
        if (is_sink || !cell->pins.items[input].trigger)
            element->properties[EVC_INPUT_ENERGY] +=
                evc_internal_energy(cell, input, EVC_NONE, slope, arriving.slew, 0);
    }
    element->trigger = is_sink ? cell->pins.items[input].trigger : EVC_NO_TRIGGER;
    element->properties[EVC_AREA] = is_sink ? 0 : cell->area;
    element->properties[EVC_LEAKAGE] = is_sink ? 0 : cell->leakage;
}

bool evc_describe_passage(evc_ctx *ctx, evc_arena *arena, const evc_timer *timer, int from, int to,
                          evc_node_kind *kind, evc_element *element) {
    const evc_instance *instance = evc_owner(timer->netlist, from);
    const passage p = {arena, timer, instance, timer->levels + instance->first_pin,
                       from,  to,    element};
    const evc_trigger trigger = evc_pin_type(timer->netlist, from)->trigger;
    describe_input(&p, to == EVC_NONE);
    *kind = to == EVC_NONE ? EVC_NODE_SINK : trigger ? EVC_NODE_DIVIDER : EVC_NODE_GATE;
    if (to == EVC_NONE)
        return true;
    evc_response response = {0};
    const evc_arc *arc = find_arcs(timer, from, to, trigger != EVC_NO_TRIGGER, &response);
    const evc_logic *function = evc_pin_type(timer->netlist, to)->function;
    if (trigger) {
        element->sense = evc_active_slope(trigger) == EVC_RISE ? EVC_FROM_RISE : EVC_FROM_FALL;
    } else if (instance->cell->gate_parks != EVC_UNKNOWN) {
        element->sense = response.follows ? EVC_FOLLOWS : EVC_INVERTS;
        describe_integrated_gate(&p);
    } else {
        response = function ? describe_logic(&p, function) : response;
        if (response.follows && response.inverts)
            return evc_fail(ctx, EVC_MSG_CLOCK_PATH,
                            "%s (%s) may or may not invert the clock; run set_case_analysis on its "
                            "other inputs, or set_clock_ignore_pins %s/%s",
                            element->tags[EVC_TAG_INSTANCE], instance->cell->name,
                            element->tags[EVC_TAG_INSTANCE], element->tags[EVC_TAG_INPUT]);
        element->sense = response.inverts ? EVC_INVERTS : EVC_FOLLOWS;
        if (!response.stuck_low && !response.stuck_high)
            *kind = response.inverts ? EVC_NODE_INVERTER : EVC_NODE_BUFFER;
    }
    time_passage(&p, arc);
    return true;
}
