#include "timing/slacks.h"

#include <math.h>

typedef struct {
    double early, late; /* latencies */
    evc_slope source;   /* the edge that it began as */
    bool reached;
} clock_time;

typedef struct {
    float early, late; /* after the launching edge at the source */
} data_time;

/* A class is a group and the source's edge that launched it. */
typedef struct {
    evc_arena *arena;
    const evc_timing_graph *graph;
    const evc_netlist *netlist;
    const evc_slack_request *request;
    clock_time (*clocks)[EVC_SLOPES]; /* by net */
    int classes;
    data_time *data; /* by net, slope and class */
    evc_slacks result;
} analysis;

static data_time *data_at(const analysis *a, int net, int slope) {
    return a->data + (ptrdiff_t)(net * EVC_SLOPES + slope) * a->classes;
}

static int group_of(const analysis *a, int pin) {
    return a->request->group_of_instance[a->netlist->instance_of_pin[pin]];
}

static void time_clock(analysis *a) {
    const evc_timing_graph *g = a->graph;
    const int *nets = a->netlist->net_of_pin;
    for (evc_slope slope = 0; slope < EVC_SLOPES; slope++) {
        const double delay = evc_time_net(&g->timer, a->request->source)->port_delay[slope];
        a->clocks[a->request->source][slope] = (clock_time){delay, delay, slope, true};
    }
    a->classes = a->request->groups + 1;
    for (const evc_timing_edge *e = g->edges.items; e < g->edges.items + g->followed; e++) {
        const clock_time from = a->clocks[nets[e->from]][e->in];
        clock_time *to = &a->clocks[nets[e->to]][e->out];
        if (from.reached && !g->is_clock[nets[e->to]] && from.source == EVC_FALL)
            a->classes = EVC_SLOPES * (a->request->groups + 1);
        if (from.reached && g->is_clock[nets[e->to]])
            *to = (clock_time){
                to->reached ? fmin(to->early, from.early + e->early) : from.early + e->early,
                to->reached ? fmax(to->late, from.late + e->late) : from.late + e->late,
                from.source, true};
    }
}

static void find_latencies(analysis *a) {
    const evc_netlist *netlist = a->netlist;
    int *counts = EVC_NEW(a->arena, int, a->request->groups + 1);
    double earliest = INFINITY;
    for (int pin = 0; pin < netlist->first_port; pin++) {
        const evc_trigger trigger = evc_pin_type(netlist, pin)->trigger;
        const evc_slope slope = evc_active_slope(trigger);
        const int net = netlist->net_of_pin[pin];
        if (!trigger || net == EVC_NONE || !a->clocks[net][slope].reached ||
            evc_owner(netlist, pin)->cell->gate_parks)
            continue;
        const double time =
            a->clocks[net][slope].late + evc_time_pin(&a->graph->timer, pin, slope).delay;
        const int group = group_of(a, pin);
        a->result.latencies[group] += (time - a->result.latencies[group]) / ++counts[group];
        earliest = fmin(earliest, time);
    }
    a->result.port_latency = isinf(earliest) ? 0 : earliest;
}

static void arrive(const analysis *a, int net, int slope, int class, double early, double late) {
    data_time *at = &data_at(a, net, slope)[class];
    *at = (data_time){fminf(at->early, (float)early), fmaxf(at->late, (float)late)};
}

static void follow(const analysis *a, const evc_timing_edge *e) {
    const int from = a->netlist->net_of_pin[e->from];
    const int to = a->netlist->net_of_pin[e->to];
    const clock_time clock = a->clocks[from][e->in];
    if (a->graph->is_clock[to])
        return;
    if (clock.reached) {
        arrive(a, to, e->out, (int)clock.source * (a->request->groups + 1) + group_of(a, e->from),
               clock.early + e->early, clock.late + e->late);
        return;
    }
    const data_time *in = data_at(a, from, e->in);
    data_time *out = data_at(a, to, e->out);
    for (int c = 0; c < a->classes; c++) {
        out[c].early =
            in[c].early + e->early < out[c].early ? in[c].early + e->early : out[c].early;
        out[c].late = in[c].late + e->late > out[c].late ? in[c].late + e->late : out[c].late;
    }
}

static void time_data(evc_arena *own, analysis *a) {
    const evc_netlist *netlist = a->netlist;
    const size_t signals = (size_t)netlist->net_count * EVC_SLOPES;
    a->data = evc_alloc(own, signals * (size_t)a->classes, sizeof *a->data);
    for (size_t i = 0; i < signals * (size_t)a->classes; i++)
        a->data[i] = (data_time){INFINITY, -INFINITY};
    for (int pin = netlist->first_port; pin < netlist->pin_count; pin++) {
        const int net = netlist->net_of_pin[pin];
        for (evc_slope slope = 0;
             slope < EVC_SLOPES && net != EVC_NONE && evc_pin_drives(netlist, pin) &&
             !a->graph->is_clock[net] && !a->graph->timer.levels[pin];
             slope++) {
            const double time = a->result.port_latency + a->request->input_delay +
                                evc_time_net(&a->graph->timer, net)->port_delay[slope];
            arrive(a, net, (int)slope, a->request->groups, time, time);
        }
    }
    for (int e = 0; e < a->graph->followed; e++)
        follow(a, &a->graph->edges.items[e]);
}

/* `needed` is the time by which data must come before the capturing edge, or stay after it. */
static void check(const analysis *a, const evc_endpoint *end, evc_slope slope, clock_time capture,
                  bool is_hold, double needed) {
    const evc_clock *clock = a->request->clock;
    const double edges[EVC_SLOPES] = {clock->rise, clock->fall};
    const double wire = evc_time_pin(&a->graph->timer, end->pin, slope).delay;
    const data_time *data = data_at(a, a->netlist->net_of_pin[end->pin], (int)slope);
    for (int c = 0; c < a->classes; c++) {
        const int group = c % (a->request->groups + 1);
        const double apart = edges[capture.source] - edges[c / (a->request->groups + 1)];
        const double next = apart > 0 ? apart : apart + clock->period;
        if (is_hold)
            end->hold[group] =
                fminf(end->hold[group], (float)(data[c].early + wire -
                                                (next - clock->period + capture.late + needed)));
        else
            end->setup[group] = fminf(
                end->setup[group], (float)(next + capture.early - needed - (data[c].late + wire)));
    }
}

static void check_arc(const analysis *a, const evc_endpoint *end, const evc_arc *arc) {
    const evc_timer *timer = &a->graph->timer;
    const int pin = evc_owner(a->netlist, end->pin)->first_pin + arc->from;
    const int net = a->netlist->net_of_pin[pin];
    for (evc_slope edge = 0; edge < EVC_SLOPES && net != EVC_NONE; edge++) {
        for (evc_slope slope = 0; slope < EVC_SLOPES && a->clocks[net][edge].reached; slope++) {
            if (!arc->causes[edge][slope] || !arc->delay[slope])
                continue;
            const evc_response_time clock = evc_time_pin(timer, pin, edge);
            const bool is_hold = arc->type == EVC_ARC_HOLD;
            const double slew =
                fmin(evc_time_pin(timer, end->pin, slope).slew,
                     is_hold ? a->graph->early_slews[a->netlist->net_of_pin[end->pin]][slope]
                             : INFINITY);
            clock_time capture = a->clocks[net][edge];
            capture.early += clock.delay;
            capture.late += clock.delay;
            check(a, end, slope, capture, is_hold,
                  evc_look_up(arc->delay[slope], clock.slew, slew));
        }
    }
}

evc_endpoint evc_new_endpoint(evc_arena *arena, int pin, int group, int groups) {
    const evc_endpoint end = {pin, group, EVC_NEW(arena, float, groups + 1),
                              EVC_NEW(arena, float, groups + 1)};
    for (int g = 0; g <= groups; g++)
        end.setup[g] = end.hold[g] = INFINITY;
    return end;
}

static void add_endpoint(analysis *a, int pin) {
    const evc_netlist *netlist = a->netlist;
    const int net = netlist->net_of_pin[pin];
    const bool is_port = evc_is_port(netlist, pin);
    const evc_instance *instance = is_port ? NULL : evc_owner(netlist, pin);
    bool checked = is_port && evc_pin_listens(netlist, pin);
    for (int i = 0; instance && i < instance->cell->arcs.count; i++)
        checked = checked || (evc_is_check(&instance->cell->arcs.items[i]) &&
                              instance->first_pin + instance->cell->arcs.items[i].to == pin);
    if (!checked || net == EVC_NONE || a->graph->is_clock[net])
        return;
    const evc_endpoint end = evc_new_endpoint(
        a->arena, pin, is_port ? a->request->groups : group_of(a, pin), a->request->groups);
    for (int i = 0; instance && i < instance->cell->arcs.count; i++)
        if (evc_is_check(&instance->cell->arcs.items[i]) &&
            instance->first_pin + instance->cell->arcs.items[i].to == pin)
            check_arc(a, &end, &instance->cell->arcs.items[i]);
    for (int i = 0; is_port && i < 2 * EVC_SLOPES; i++)
        check(a, &end, (evc_slope)(i / 2),
              (clock_time){a->result.port_latency, a->result.port_latency, EVC_RISE, true}, i % 2,
              0);
    EVC_PUSH(a->arena, a->result.endpoints, end);
}

evc_slacks evc_find_slacks(evc_arena *arena, const evc_timing_graph *graph,
                           const evc_slack_request *request) {
    const evc_netlist *netlist = graph->timer.netlist;
    analysis a = {.arena = arena,
                  .graph = graph,
                  .netlist = netlist,
                  .request = request,
                  .clocks = evc_alloc(arena, (size_t)netlist->net_count, sizeof *a.clocks),
                  .result = {.groups = request->groups,
                             .latencies = EVC_NEW(arena, double, request->groups + 1)}};
    time_clock(&a);
    find_latencies(&a);
    evc_arena *own = evc_arena_child(arena);
    time_data(own, &a);
    for (int pin = 0; pin < netlist->pin_count; pin++)
        add_endpoint(&a, pin);
    evc_arena_clear(own);
    return a.result;
}

evc_margins evc_margins_between(const evc_slacks *slacks, int from, int to) {
    evc_margins worst = {INFINITY, INFINITY, 0};
    for (const evc_endpoint *e = slacks->endpoints.items;
         e < slacks->endpoints.items + slacks->endpoints.count; e++) {
        bool reached = false;
        for (int g = 0; g <= slacks->groups && (to == EVC_NONE || e->group == to); g++) {
            if (from != EVC_NONE && g != from)
                continue;
            worst.setup = fmin(worst.setup, e->setup[g]);
            worst.hold = fmin(worst.hold, e->hold[g]);
            reached = reached || isfinite(e->setup[g]) || isfinite(e->hold[g]);
        }
        worst.endpoints += reached;
    }
    return worst;
}
