#include "noise/partition.h"

#include "base/random.h"

#include <math.h>

enum { SWEEPS = 300, FEWEST_MOVES = 200000, MOST_MOVES = 3000000 };
/* What unequal regions cost, beside the share of all charge that lies on cut bonds. */
static const double clock_balance = 8, logic_balance = 0.5;
/* A hold buffer's charge for each edge and ns of delay, over that of a register's clock in a cycle.
 */
static const double hold_charge = 2;

int evc_most_regions(const evc_noise_case *c) {
    return evc_min(EVC_MAX_REGIONS, c->units.names.list.count);
}

/* A short path between two regions needs buffers for about half of a period of the resonance. */
static void add_hold_bonds(const evc_noise_case *c, const evc_observation *plain,
                           const int *unit_of_instance, evc_affinity *affinity) {
    const evc_netlist *netlist = &plain->study->design.netlist;
    const int units = c->units.names.list.count;
    for (const evc_endpoint *e = plain->slacks.endpoints.items;
         e < plain->slacks.endpoints.items + plain->slacks.endpoints.count; e++) {
        const int from = e->launcher == EVC_NONE ? units : unit_of_instance[e->launcher];
        const int to = evc_is_port(netlist, e->pin)
                           ? units
                           : unit_of_instance[netlist->instance_of_pin[e->pin]];
        const double lacking = 500 / evc_resonance(&c->network) - e->hold[0];
        if (from < units && to < units && lacking > 0)
            evc_add_bond(
                affinity, from, to,
                hold_charge * lacking * c->units.charges.items[to] *
                    (plain->run.toggles[netlist->net_of_pin[e->pin]] + c->grid.cycles / 50.0));
    }
}

bool evc_survey_units(evc_ctx *ctx, const evc_noise_case *c, const evc_observation *plain,
                      evc_survey *survey) {
    const int units = c->units.names.list.count;
    int *own = EVC_NEW(ctx->scratch, int, units);
    for (int unit = 0; unit < units; unit++)
        own[unit] = unit;
    evc_profiles profiles;
    evc_run run;
    survey->affinity = evc_affinity_new(ctx->scratch, units);
    const evc_study *study = evc_open_study(
        ctx, &c->plain, &(evc_grouping){&c->units.names, own, units}, c->stimulus.input_delay);
    const evc_run_request request = {&c->stimulus, c->grid, plain->slacks.port_latency,
                                     .affinity = &survey->affinity};
    if (!study || !evc_simulate(ctx, study, &request, &run) ||
        !evc_fold(ctx, &run.currents, &c->folding, c->mode, &profiles))
        return false;
    add_hold_bonds(c, plain, study->request.group_of_instance, &survey->affinity);
    survey->needed = evc_regions_needed(profiles.list.items, evc_resonance(&c->network));
    survey->count = (int)fmin(fmax(ceil(survey->needed), 2), evc_most_regions(c));
    return true;
}

typedef struct {
    int unit;
    double weight;
} neighbour;

typedef struct {
    EVC_VEC(neighbour) neighbours;
    double clock, logic; /* its shares of all there is of each */
} vertex;

typedef struct {
    vertex *vertices;
    int units;
    evc_partition *p;
    double clock[EVC_MAX_REGIONS], logic[EVC_MAX_REGIONS];
    int sizes[EVC_MAX_REGIONS];
} graph;

static graph make_graph(evc_arena *arena, const evc_noise_case *c, const evc_affinity *affinity,
                        evc_partition *p) {
    const graph g = {.vertices = EVC_NEW(arena, vertex, c->units.charges.count),
                     .units = c->units.charges.count,
                     .p = p};
    double clock = 1e-12;
    double logic = 1e-12;
    for (int u = 0; u < g.units; u++) {
        clock += c->units.charges.items[u];
        logic += affinity->charges[u];
    }
    const double all = logic + clock * c->grid.cycles;
    for (int u = 0; u < g.units; u++)
        g.vertices[u] = (vertex){.clock = c->units.charges.items[u] / clock,
                                 .logic = affinity->charges[u] / all};
    for (const evc_bond *b = affinity->slots; b < affinity->slots + affinity->size; b++) {
        if (b->first == b->second)
            continue;
        EVC_PUSH(arena, g.vertices[b->first].neighbours, (neighbour){b->second, b->charge / all});
        EVC_PUSH(arena, g.vertices[b->second].neighbours, (neighbour){b->first, b->charge / all});
    }
    return g;
}

static void count_in(graph *g, int unit, int region, int sign) {
    g->p->of_unit[unit] = region;
    g->clock[region] += sign * g->vertices[unit].clock;
    g->logic[region] += sign * g->vertices[unit].logic;
    g->sizes[region] += sign;
}

/* Cuts a depth-first walk along the strongest bonds into pieces of equal clock charge. */
static void slice(evc_arena *arena, graph *g) {
    bool *seen = EVC_NEW(arena, bool, g->units);
    evc_ints path = {0};
    double taken = 0;
    for (int placed = 0, root = 0, region = 0; placed < g->units;) {
        int next = EVC_NONE;
        double strongest = -1;
        const vertex *last = path.count > 0 ? &g->vertices[path.items[path.count - 1]] : NULL;
        for (int i = 0; last && i < last->neighbours.count; i++) {
            if (!seen[last->neighbours.items[i].unit] &&
                last->neighbours.items[i].weight > strongest) {
                next = last->neighbours.items[i].unit;
                strongest = last->neighbours.items[i].weight;
            }
        }
        next = last ? next : root++;
        if (next == EVC_NONE || seen[next]) {
            path.count -= path.count > 0;
            continue;
        }
        seen[next] = true;
        EVC_PUSH(arena, path, next);
        region += region + 1 < g->p->count && g->sizes[region] > 0 &&
                  (taken * g->p->count >= region + 1 || g->units - placed < g->p->count - region);
        count_in(g, next, region, 1);
        taken += g->vertices[next].clock;
        placed++;
    }
}

static double move_cost(const graph *g, int unit, int to) {
    const vertex *v = &g->vertices[unit];
    const int from = g->p->of_unit[unit];
    double cost = 2 * g->p->count *
                  (clock_balance * v->clock * (g->clock[to] - g->clock[from] + v->clock) +
                   logic_balance * v->logic * (g->logic[to] - g->logic[from] + v->logic));
    for (const neighbour *n = v->neighbours.items; n < v->neighbours.items + v->neighbours.count;
         n++)
        cost += g->p->of_unit[n->unit] == from ? n->weight
                : g->p->of_unit[n->unit] == to ? -n->weight
                                               : 0;
    return cost;
}

static void anneal(graph *g, int seed) {
    evc_random random = {(uint64_t)seed};
    const int moves = (int)fmin(fmax((double)SWEEPS * g->units, FEWEST_MOVES), MOST_MOVES);
    const double hottest = 0.1 / g->units + 2.0 * clock_balance * g->p->count / g->units / g->units;
    for (int move = 0; move < moves; move++) {
        const int unit = evc_random_below(&random, g->units);
        const int from = g->p->of_unit[unit];
        const int to = evc_random_below(&random, g->p->count);
        const double temperature = hottest * pow(fmax(0, 1 - 1.1 * move / moves), 2);
        if (to == from || g->sizes[from] == 1 ||
            move_cost(g, unit, to) > -temperature * log(1 - evc_random_fraction(&random)))
            continue;
        count_in(g, unit, from, -1);
        count_in(g, unit, to, 1);
    }
}

void evc_partition_units(evc_arena *arena, const evc_noise_case *c, const evc_survey *survey,
                         int seed, evc_partition *p) {
    graph g = make_graph(arena, c, &survey->affinity, p);
    slice(arena, &g);
    anneal(&g, seed);
}
