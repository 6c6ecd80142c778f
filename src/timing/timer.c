#include "timing/timer.h"

#include "timing/constants.h"
#include "timing/wire.h"

#include <math.h>

enum { SLEW_DEPTH = 4 };

const evc_wire_load *evc_wire_load_in_use(const evc_db *db) {
    const char *chosen = db->constraints.wire_load;
    return evc_find_wire_load(&db->libraries,
                              chosen ? chosen
                                     : evc_active_corner(&db->libraries)->first->default_wire_load);
}

evc_timer evc_timer_new(evc_arena *arena, const evc_db *db) {
    return (evc_timer){.arena = arena,
                       .net_arena = evc_arena_child(arena),
                       .netlist = &db->netlist,
                       .corner = evc_active_corner(&db->libraries),
                       .constraints = &db->constraints,
                       .wires = db->parasitics.by_net,
                       .wire_load = evc_wire_load_in_use(db),
                       .levels = evc_propagate_constants(arena, &db->netlist, &db->constraints),
                       .nets = EVC_NEW(arena, const evc_net_timing *, db->netlist.net_count)};
}

static int position_in_net(const evc_netlist *netlist, int pin) {
    const int net = netlist->net_of_pin[pin];
    int low = netlist->net_start[net];
    for (int high = netlist->net_start[net + 1] - 1; low < high;) {
        const int middle = (low + high) / 2;
        if (netlist->pins_by_net[middle] < pin)
            low = middle + 1;
        else
            high = middle;
    }
    return low - netlist->net_start[net];
}

static const evc_pin_setting *port_setting(const evc_timer *t, int pin) {
    static const evc_pin_setting none = {0};
    const int index = evc_names_find(&t->constraints->pins.names,
                                     evc_netlist_name(t->net_arena, t->netlist, EVC_PINS, pin));
    return index == EVC_NONE ? &none : &t->constraints->pins.items[index];
}

static evc_rc_tree wire_of(const evc_timer *t, int net) {
    if (t->wires && t->wires[net].count > 0)
        return t->wires[net];
    evc_ints loads = {0};
    EVC_EACH_PIN(t->netlist, net, pin)
    if (*pin != t->netlist->nets[net].driver && evc_pin_listens(t->netlist, *pin))
        EVC_PUSH(t->net_arena, loads, *pin);
    return evc_estimate_wire(t->net_arena, t->wire_load, t->corner->first->wire_tree, &loads);
}

/* A net under one slope. */
typedef struct {
    evc_net_timing *timing;
    evc_slope slope;
    int pins;
    double *elmore; /* in the net's order */
    bool driven;
} loaded_net;

/* A pin that the wire lacks is taken to be at the driver. */
static loaded_net load_net(const evc_timer *t, int net, evc_net_timing *timing, evc_slope slope) {
    const evc_netlist *netlist = t->netlist;
    const int *pins = netlist->pins_by_net + netlist->net_start[net];
    const int count = netlist->net_start[net + 1] - netlist->net_start[net];
    const evc_rc_tree wire = wire_of(t, net);
    int *node_of = EVC_NEW(t->net_arena, int, count);
    double *added = EVC_NEW(t->net_arena, double, wire.count);
    double *elmore = EVC_NEW(t->net_arena, double, wire.count);
    for (int n = 1; n < wire.count; n++)
        if (wire.nodes[n].pin != EVC_NONE)
            node_of[position_in_net(netlist, wire.nodes[n].pin)] = n;
    for (int i = 0; i < count; i++) {
        if (evc_is_port(netlist, pins[i]))
            added[node_of[i]] += port_setting(t, pins[i])->load;
        else if (!wire.includes_pins)
            added[node_of[i]] += evc_pin_type(netlist, pins[i])->capacitance[slope];
    }
    timing->load[slope] = evc_reduce_wire(t->net_arena, &wire, added, elmore);
    const loaded_net loaded = {timing, slope, count, EVC_NEW(t->net_arena, double, count), false};
    for (int i = 0; i < count; i++)
        loaded.elmore[i] = elmore[node_of[i]];
    return loaded;
}

static void merge(loaded_net *net, const evc_drive *drive) {
    net->driven = true;
    net->timing->slew[net->slope] = fmax(net->timing->slew[net->slope], drive->slew);
    evc_response_time reached = {0};
    for (int i = 0; i < net->pins; i++) {
        if (i == 0 || net->elmore[i] != net->elmore[i - 1])
            reached = evc_reach_pin(drive, net->elmore[i]);
        evc_response_time *worst = &net->timing->pins[i][net->slope];
        *worst =
            (evc_response_time){fmax(worst->delay, reached.delay), fmax(worst->slew, reached.slew)};
    }
}

static double known_slew(const evc_timer *t, int pin, evc_slope slope) {
    const int net = t->netlist->net_of_pin[pin];
    return net == EVC_NONE || !t->nets[net]
               ? 0
               : t->nets[net]->pins[position_in_net(t->netlist, pin)][slope].slew;
}

static bool sets_slew(const evc_arc *arc, int output) {
    return arc->to == output && !evc_is_check(arc) && arc->type != EVC_ARC_ASYNCHRONOUS;
}

static void drive_from_cell(const evc_timer *t, int driver, loaded_net *net) {
    const evc_instance *instance = evc_owner(t->netlist, driver);
    const evc_cell *cell = instance->cell;
    for (const evc_arc *arc = cell->arcs.items; arc < cell->arcs.items + cell->arcs.count; arc++) {
        for (evc_slope in = 0; in < EVC_SLOPES && sets_slew(arc, driver - instance->first_pin);
             in++) {
            if (!evc_arc_is_live(cell, arc, t->levels + instance->first_pin, in, net->slope))
                continue;
            const evc_drive drive = evc_drive_load(
                arc, net->slope, &cell->library->thresholds[net->slope],
                known_slew(t, instance->first_pin + arc->from, in), net->timing->load[net->slope]);
            merge(net, &drive);
        }
    }
}

/* Behind an ideal source, an extracted wire is one pole. An estimated one only delays. */
static void drive_from_port(const evc_timer *t, int port, loaded_net *net, bool extracted) {
    const evc_pin_setting *setting = port_setting(t, port);
    const evc_cell *cell =
        setting->driving_cell ? evc_find_cell(t->corner, setting->driving_cell) : NULL;
    const evc_slope slope = net->slope;
    for (int a = 0; cell && a < cell->arcs.count; a++) {
        const evc_arc *arc = &cell->arcs.items[a];
        const int output =
            setting->driving_pin ? evc_find_cell_pin(cell, setting->driving_pin) : arc->to;
        if (!sets_slew(arc, output) || !arc->delay[slope])
            continue;
        const double slew =
            setting->transition[arc->causes[slope][slope] ? slope : evc_opposite(slope)];
        const evc_drive drive = evc_drive_load(arc, slope, &cell->library->thresholds[slope], slew,
                                               net->timing->load[slope]);
        net->timing->port_delay[slope] = fmax(
            net->timing->port_delay[slope], drive.delay - evc_look_up(arc->delay[slope], slew, 0));
        merge(net, &drive);
    }
    if (net->driven)
        return;
    merge(net, &(evc_drive){.slew = setting->transition[slope]});
    const evc_thresholds *limits = &t->corner->first->thresholds[slope];
    for (int i = 0; extracted && i < net->pins; i++) {
        evc_response_time *pin = &net->timing->pins[i][slope];
        pin->slew +=
            pin->delay * log((1 - limits->lower) / fmax(1 - limits->upper, 0.01)) / limits->derate;
        pin->delay *= -log(1 - limits->middle);
    }
}

static const evc_net_timing *time_net(const evc_timer *t, int net, int depth) {
    const evc_netlist *netlist = t->netlist;
    if (t->nets[net] && t->nets[net]->depth >= depth)
        return t->nets[net];
    const int driver = netlist->nets[net].driver;
    const evc_instance *instance =
        driver == EVC_NONE || evc_is_port(netlist, driver) ? NULL : evc_owner(netlist, driver);
    for (int a = 0; instance && depth > 0 && a < instance->cell->arcs.count; a++) {
        const evc_arc *arc = &instance->cell->arcs.items[a];
        const int from = instance->first_pin + arc->from;
        if (sets_slew(arc, driver - instance->first_pin) && netlist->net_of_pin[from] != EVC_NONE &&
            t->levels[from] == EVC_UNKNOWN)
            time_net(t, netlist->net_of_pin[from], depth - 1);
    }
    evc_net_timing *timing = EVC_NEW(t->arena, evc_net_timing, 1);
    timing->depth = depth;
    timing->pins =
        evc_alloc(t->arena, (size_t)(netlist->net_start[net + 1] - netlist->net_start[net]),
                  sizeof *timing->pins);
    for (evc_slope slope = 0; slope < EVC_SLOPES; slope++) {
        loaded_net loaded = load_net(t, net, timing, slope);
        if (instance)
            drive_from_cell(t, driver, &loaded);
        else if (driver != EVC_NONE)
            drive_from_port(t, driver, &loaded, t->wires && t->wires[net].count > 0);
        if (!loaded.driven)
            merge(&loaded, &(evc_drive){0});
    }
    evc_arena_clear(t->net_arena);
    return t->nets[net] = timing;
}

const evc_net_timing *evc_time_net(const evc_timer *timer, int net) {
    return time_net(timer, net, SLEW_DEPTH);
}

evc_response_time evc_time_pin(const evc_timer *timer, int pin, evc_slope slope) {
    const int net = timer->netlist->net_of_pin[pin];
    if (net == EVC_NONE)
        return (evc_response_time){0};
    return evc_time_net(timer, net)->pins[position_in_net(timer->netlist, pin)][slope];
}

double evc_time_arcs(const evc_timer *timer, int from, int to, evc_slope in, evc_slope out) {
    const evc_instance *instance = evc_owner(timer->netlist, to);
    const evc_cell *cell = instance->cell;
    const int net = timer->netlist->net_of_pin[to];
    const double slew = evc_time_pin(timer, from, in).slew;
    const evc_pi unloaded = {0};
    const evc_pi load = net == EVC_NONE ? unloaded : evc_time_net(timer, net)->load[out];
    double longest = NAN;
    for (const evc_arc *arc = cell->arcs.items; arc < cell->arcs.items + cell->arcs.count; arc++)
        if (instance->first_pin + arc->from == from && sets_slew(arc, to - instance->first_pin) &&
            evc_arc_is_live(cell, arc, timer->levels + instance->first_pin, in, out))
            longest =
                fmax(longest,
                     evc_drive_load(arc, out, &cell->library->thresholds[out], slew, load).delay);
    return longest;
}
