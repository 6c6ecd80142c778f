#include "timing/graph.h"

#include "base/interrupt.h"
#include "timing/constants.h"

#include <math.h>

#define EACH_ARC(cell, arc)                                                                        \
    for (const evc_arc *(arc) = (cell)->arcs.items;                                                \
         (arc) < (cell)->arcs.items + (cell)->arcs.count; (arc)++)

typedef enum { UNUSED, FOLLOWED, CUT } arc_use;

static arc_use use_of(const evc_timing_graph *g, const evc_instance *instance, const evc_arc *arc) {
    const int from = g->timer.netlist->net_of_pin[instance->first_pin + arc->from];
    const int to = g->timer.netlist->net_of_pin[instance->first_pin + arc->to];
    if (evc_is_check(arc) || from == EVC_NONE || to == EVC_NONE)
        return UNUSED;
    const bool stores =
        instance->cell->storage.kind != EVC_NO_STORAGE && instance->cell->gate_parks == EVC_UNKNOWN;
    return arc->type == EVC_ARC_ASYNCHRONOUS || (g->is_clock[to] && !g->is_clock[from]) ||
                   (stores && !instance->cell->pins.items[arc->from].trigger)
               ? CUT
               : FOLLOWED;
}

static void add_edges(evc_timing_graph *g, const evc_instance *instance, const evc_arc *arc) {
    const evc_timer *timer = &g->timer;
    const int from = instance->first_pin + arc->from;
    const int to = instance->first_pin + arc->to;
    const int net = timer->netlist->net_of_pin[to];
    for (evc_slope in = 0; in < EVC_SLOPES; in++) {
        for (evc_slope out = 0; out < EVC_SLOPES; out++) {
            if (!arc->delay[out] ||
                !evc_arc_is_live(instance->cell, arc, timer->levels + instance->first_pin, in, out))
                continue;
            const evc_thresholds *thresholds = &instance->cell->library->thresholds[out];
            const evc_pi load = evc_time_net(timer, net)->load[out];
            const evc_response_time arriving = evc_time_pin(timer, from, in);
            const double sharpest =
                fmin(g->early_slews[timer->netlist->net_of_pin[from]][in], arriving.slew);
            const evc_drive late = evc_drive_load(arc, out, thresholds, arriving.slew, load);
            const evc_drive early = sharpest < arriving.slew - 1e-6
                                        ? evc_drive_load(arc, out, thresholds, sharpest, load)
                                        : late;
            g->early_slews[net][out] = fminf(g->early_slews[net][out], (float)early.slew);
            EVC_PUSH(timer->arena, g->edges,
                     (evc_timing_edge){from, to, (float)(arriving.delay + early.delay),
                                       (float)(arriving.delay + late.delay), (unsigned char)in,
                                       (unsigned char)out});
        }
    }
}

/* Adds the edges that leave a net, and lists the nets that wait for no more. */
static void leave_net(evc_timing_graph *g, int net, int *waiting, evc_ints *ready) {
    const evc_netlist *netlist = g->timer.netlist;
    EVC_EACH_PIN(netlist, net, pin) {
        const evc_instance *instance = evc_is_port(netlist, *pin) ? NULL : evc_owner(netlist, *pin);
        for (int a = 0; instance && a < instance->cell->arcs.count; a++) {
            const evc_arc *arc = &instance->cell->arcs.items[a];
            if (instance->first_pin + arc->from != *pin || use_of(g, instance, arc) != FOLLOWED)
                continue;
            const int to = netlist->net_of_pin[instance->first_pin + arc->to];
            if (--waiting[to] == 0)
                EVC_PUSH(g->timer.arena, *ready, to);
        }
    }
}

static void enter_net(evc_timing_graph *g, int net) {
    const evc_netlist *netlist = g->timer.netlist;
    EVC_EACH_PIN(netlist, net, pin) {
        if (evc_is_port(netlist, *pin) || !evc_pin_drives(netlist, *pin))
            continue;
        const evc_instance *instance = evc_owner(netlist, *pin);
        EACH_ARC(instance->cell, arc)
        if (instance->first_pin + arc->to == *pin && use_of(g, instance, arc) == FOLLOWED)
            add_edges(g, instance, arc);
    }
}

/* A net that still waits lies on a loop or behind one. Going back from it ends on the loop. */
static int net_on_loop(const evc_timing_graph *g, const int *waiting) {
    const evc_netlist *netlist = g->timer.netlist;
    int net = 0;
    while (waiting[net] == 0)
        net++;
    for (int step = 0;
         step < netlist->net_count && !evc_is_port(netlist, netlist->nets[net].driver); step++) {
        const evc_instance *instance = evc_owner(netlist, netlist->nets[net].driver);
        int before = net;
        EACH_ARC(instance->cell, arc)
        if (use_of(g, instance, arc) == FOLLOWED &&
            waiting[netlist->net_of_pin[instance->first_pin + arc->from]] > 0)
            before = netlist->net_of_pin[instance->first_pin + arc->from];
        net = before;
    }
    return net;
}

bool evc_build_timing_graph(evc_ctx *ctx, const evc_db *db, const bool *is_clock,
                            evc_timing_graph *g) {
    evc_arena *arena = ctx->scratch;
    const evc_netlist *netlist = &db->netlist;
    *g = (evc_timing_graph){
        .timer = evc_timer_new(arena, db),
        .is_clock = is_clock,
        .early_slews = evc_alloc(arena, (size_t)netlist->net_count, sizeof *g->early_slews)};
    int *waiting = EVC_NEW(arena, int, netlist->net_count);
    const evc_instance *end = netlist->instances + netlist->instance_count;
    for (const evc_instance *instance = netlist->instances; instance < end; instance++)
        EACH_ARC(instance->cell, arc)
    if (use_of(g, instance, arc) == FOLLOWED)
        waiting[netlist->net_of_pin[instance->first_pin + arc->to]]++;
    evc_ints ready = {0};
    for (int net = 0; net < netlist->net_count; net++) {
        g->early_slews[net][EVC_RISE] = g->early_slews[net][EVC_FALL] = INFINITY;
        if (waiting[net] == 0)
            EVC_PUSH(arena, ready, net);
    }
    for (int i = 0; i < ready.count && !evc_interrupted(ctx); i++) {
        enter_net(g, ready.items[i]);
        leave_net(g, ready.items[i], waiting, &ready);
    }
    if (!evc_keep_going(ctx))
        return false;
    if (ready.count < netlist->net_count)
        return evc_fail(ctx, EVC_MSG_LOOP,
                        "net %s lies on a loop of logic; break it with a register",
                        evc_netlist_name(arena, netlist, EVC_NETS, net_on_loop(g, waiting)));
    g->followed = g->edges.count;
    for (const evc_instance *instance = netlist->instances; instance < end; instance++)
        EACH_ARC(instance->cell, arc)
    if (use_of(g, instance, arc) == CUT)
        add_edges(g, instance, arc);
    return true;
}
