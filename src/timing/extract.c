#include "timing/extract.h"

#include "base/interrupt.h"
#include "db/stage.h"
#include "db/tree.h"
#include "timing/passage.h"

typedef struct {
    const evc_clock *clock;   /* that is defined on it */
    const evc_clock *divided; /* the generated clock that it, a register's output, becomes */
    int node;                 /* that drives it, plus one */
    bool leads_to_sink;
} net_role;

typedef struct {
    int node, net;
} open_end;

typedef struct {
    evc_ctx *ctx;
    evc_db *db;
    const evc_netlist *netlist;
    evc_timer timer;
    evc_arena *node_arena; /* emptied after each net */
    net_role *nets;
    bool *stops;   /* by pin: ignored, or the start of another clock */
    bool *clocked; /* by pin */
    EVC_VEC(open_end) ends;
    int next_end;
} tracer;

#define EACH_PIN_OF(instance, pin)                                                                 \
    for (int(pin) = (instance)->first_pin;                                                         \
         (pin) < (instance)->first_pin + (instance)->cell->pins.count; (pin)++)

static void mark_net(const tracer *t, evc_ints *pending, int net) {
    if (net != EVC_NONE && !t->nets[net].leads_to_sink) {
        t->nets[net].leads_to_sink = true;
        EVC_PUSH(t->ctx->scratch, *pending, net);
    }
}

/* Backwards from the registers, so that a clock which is also used as data is not followed there.
 * An unknown cell might be a register. */
static void mark_ways_to_sinks(const tracer *t) {
    const evc_netlist *netlist = t->netlist;
    evc_ints pending = {0};
    for (int pin = 0; pin < netlist->first_port; pin++)
        if (evc_pin_type(netlist, pin)->trigger ||
            (!evc_owner(netlist, pin)->cell->library && !t->stops[pin]))
            mark_net(t, &pending, netlist->net_of_pin[pin]);
    while (pending.count > 0) {
        const int net = pending.items[--pending.count];
        EVC_EACH_PIN(netlist, net, to) {
            if (evc_is_port(netlist, *to) || !evc_pin_drives(netlist, *to))
                continue;
            EACH_PIN_OF(evc_owner(netlist, *to), from)
            if (!t->stops[from] && evc_clock_passes(&t->timer, from, *to))
                mark_net(t, &pending, netlist->net_of_pin[from]);
        }
    }
}

/* Goes back for as long as there is only one way, which ends at the register if there is one. */
static void mark_divider(const tracer *t, const evc_clock *clock, int net) {
    const evc_netlist *netlist = t->netlist;
    for (int steps = 0; net != EVC_NONE && steps < netlist->net_count; steps++) {
        t->nets[net].divided =
            t->nets[net].divided && !t->nets[net].clock ? t->nets[net].divided : clock;
        const int to = netlist->nets[net].driver;
        if (to == EVC_NONE || evc_is_port(netlist, to))
            return;
        int ways = 0;
        EACH_PIN_OF(evc_owner(netlist, to), from) {
            if (evc_clock_passes(&t->timer, from, to)) {
                net = netlist->net_of_pin[from];
                ways++;
            }
        }
        if (ways != 1 || (net != EVC_NONE && t->nets[net].clock))
            return;
    }
}

/* A clock that is defined on a cell's input goes through that pin alone. */
static int starting_input(const tracer *t, const evc_clock *clock, const char *source) {
    const int pin = clock->from.pin ? EVC_NONE : evc_netlist_find(t->netlist, EVC_PINS, source);
    return pin != EVC_NONE && !evc_is_port(t->netlist, pin) && !evc_pin_drives(t->netlist, pin)
               ? pin
               : EVC_NONE;
}

static bool place_clocks(const tracer *t) {
    const evc_constraints *constraints = &t->db->constraints;
    for (int c = 0; c < constraints->clocks.count; c++) {
        const evc_clock *clock = &constraints->clocks.items[c];
        for (int i = 0; i < clock->sources.count; i++) {
            const int net = evc_net_named(t->netlist, clock->sources.items[i]);
            const int pin = starting_input(t, clock, clock->sources.items[i]);
            if (net == EVC_NONE)
                return evc_fail(t->ctx, EVC_MSG_CLOCK_PATH,
                                "clock %s starts at %s, which is on no net", clock->name,
                                clock->sources.items[i]);
            if (pin != EVC_NONE)
                t->stops[pin] = true;
            else if (!t->nets[net].clock)
                t->nets[net].clock = clock;
            if (clock->from.pin)
                mark_divider(t, clock, net);
        }
    }
    return true;
}

static void place_ignored_pins(const tracer *t) {
    const evc_conditions *conditions = &t->db->conditions;
    for (int a = 0; a < conditions->annotations.count; a++) {
        const evc_annotation *annotation = &conditions->annotations.items[a];
        const int pin = annotation->ignored
                            ? evc_netlist_find(t->netlist, EVC_PINS, annotation->name)
                            : EVC_NONE;
        if (pin != EVC_NONE && !evc_is_port(t->netlist, pin) &&
            !evc_pin_type(t->netlist, pin)->trigger)
            t->stops[pin] = true;
    }
}

static bool add_node(tracer *t, const char *name, evc_node_kind kind, int parent,
                     const evc_element *element, int net) {
    evc_node node =
        evc_make_node(evc_unused_node_name(t->node_arena, t->db, &t->db->tree, name), kind, parent);
    node.element = element;
    const int index = evc_add_node(t->ctx, t->db, node, 0);
    if (index != EVC_NONE && net != EVC_NONE) {
        t->nets[net].node = index + 1;
        EVC_PUSH(t->ctx->scratch, t->ends, (open_end){index, net});
    }
    return index != EVC_NONE;
}

static bool pass_through(tracer *t, int parent, int from, int to) {
    const int net = t->netlist->net_of_pin[to];
    const net_role *role = &t->nets[net];
    evc_element element = {0};
    evc_node_kind kind = EVC_NODE_BUFFER;
    if (!evc_describe_passage(t->ctx, t->node_arena, &t->timer, from, to, &kind, &element))
        return false;
    const char *name = element.tags[EVC_TAG_INSTANCE];
    if (role->node > 0) {
        const evc_node *other = &t->db->tree.items[role->node - 1];
        const char *other_instance = evc_tag_of(other, EVC_TAG_INSTANCE);
        if (!other_instance || strcmp(other_instance, name) != 0)
            return evc_fail(t->ctx, EVC_MSG_CLOCK_PATH,
                            "%s and %s both drive clock net %s, and a mesh is not a tree; run "
                            "set_clock_ignore_pins %s/%s",
                            other->name, name, element.tags[EVC_TAG_NET], name,
                            element.tags[EVC_TAG_INPUT]);
        return other->parent == parent ||
               evc_fail(t->ctx, EVC_MSG_CLOCK_PATH,
                        "clocks reach %s (%s) at both %s and %s; choose one with "
                        "set_case_analysis, or run set_clock_ignore_pins %s/%s",
                        name, element.tags[EVC_TAG_CELL], evc_tag_of(other, EVC_TAG_INPUT),
                        element.tags[EVC_TAG_INPUT], name, element.tags[EVC_TAG_INPUT]);
    }
    if (evc_names_find(&t->db->tree.names, name) != EVC_NONE) /* a second output */
        name = evc_netlist_name(t->node_arena, t->netlist, EVC_PINS, to);
    element.tags[EVC_TAG_CLOCK] = role->clock ? role->clock->name : NULL;
    if (kind == EVC_NODE_DIVIDER)
        element.properties[EVC_DIVISION] = evc_period_ratio(&role->divided->from);
    return add_node(t, name, kind, parent, &element, net);
}

static bool reach_pin(tracer *t, int parent, int pin) {
    const evc_netlist *netlist = t->netlist;
    const evc_instance *instance = evc_owner(netlist, pin);
    const char *name = evc_netlist_name(t->node_arena, netlist, EVC_PINS, pin);
    if (!instance->cell->library)
        return evc_fail(t->ctx, EVC_MSG_CLOCK_PATH,
                        "the clock reaches %s, but no library has its cell %s; run read_liberty, "
                        "or set_clock_ignore_pins %s",
                        name, instance->cell->name, name);
    const bool is_sink = evc_pin_type(netlist, pin)->trigger;
    evc_element element = {0};
    evc_node_kind kind = EVC_NODE_SINK;
    t->clocked[pin] = true;
    if (is_sink &&
        !(evc_describe_passage(t->ctx, t->node_arena, &t->timer, pin, EVC_NONE, &kind, &element) &&
          add_node(t, name, kind, parent, &element, EVC_NONE)))
        return false;
    EACH_PIN_OF(instance, to) {
        const net_role *role =
            netlist->net_of_pin[to] == EVC_NONE ? NULL : &t->nets[netlist->net_of_pin[to]];
        if (!role || !role->leads_to_sink || (role->clock && !role->clock->from.pin))
            continue;
        if ((is_sink ? role->divided && evc_clock_launches(&t->timer, pin, to)
                     : evc_clock_passes(&t->timer, pin, to)) &&
            !pass_through(t, parent, pin, to))
            return false;
    }
    return true;
}

/* A pin that is not in the tree, and that is more than a diode or a dummy load. */
static bool is_other_user(const tracer *t, int pin) {
    const evc_netlist *netlist = t->netlist;
    if (evc_is_port(netlist, pin) || !evc_owner(netlist, pin)->cell->library)
        return !evc_pin_drives(netlist, pin);
    if (evc_pin_type(netlist, pin)->trigger || !evc_pin_listens(netlist, pin))
        return false;
    const evc_instance *instance = evc_owner(netlist, pin);
    bool matters = instance->cell->storage.kind != EVC_NO_STORAGE;
    EACH_PIN_OF(instance, to) {
        const int net = netlist->net_of_pin[to];
        if (net != EVC_NONE && evc_pin_drives(netlist, to) && t->nets[net].node == 0)
            matters = matters || netlist->net_start[net + 1] - netlist->net_start[net] > 1;
    }
    return matters;
}

static void note_other_users(const tracer *t, open_end end) {
    evc_node *node = &t->db->tree.items[end.node];
    EVC_EACH_PIN(t->netlist, end.net, pin) {
        if (!node->element->feeds_logic && is_other_user(t, *pin)) {
            evc_element *marked = EVC_CLONE(t->db->tree.arena, evc_element, node->element, 1);
            marked->feeds_logic = true;
            node->element = marked;
        }
    }
}

static bool follow_ends(tracer *t) {
    const evc_netlist *netlist = t->netlist;
    for (; t->next_end < t->ends.count; t->next_end++) {
        const open_end end = t->ends.items[t->next_end];
        EVC_EACH_PIN(netlist, end.net, pin) {
            const bool is_input =
                !evc_is_port(netlist, *pin) && evc_pin_type(netlist, *pin)->direction != EVC_OUTPUT;
            if (is_input && !t->stops[*pin] && t->timer.levels[*pin] == EVC_UNKNOWN &&
                !reach_pin(t, end.node, *pin))
                return false;
        }
        note_other_users(t, end);
        evc_arena_clear(t->node_arena);
        if (!evc_keep_going(t->ctx))
            return false;
    }
    return true;
}

static bool trace_source(tracer *t, const evc_clock *clock, const char *source) {
    const int net = evc_net_named(t->netlist, source);
    const int pin = starting_input(t, clock, source);
    if (pin == EVC_NONE ? t->nets[net].clock != clock || t->nets[net].node > 0 : t->clocked[pin])
        return true;
    if (clock->from.pin && t->nets[net].leads_to_sink)
        evc_say(t->ctx, EVC_MSG_UNCLOCKED,
                "no clock leads to generated clock %s, so it starts at %s with no latency",
                clock->name, source);
    evc_element element = {.tags[EVC_TAG_CLOCK] = clock->name};
    evc_describe_source(t->node_arena, &t->timer, net, &element);
    const int root = t->db->tree.count;
    if (!add_node(t, pin == EVC_NONE ? source : clock->name, EVC_NODE_SOURCE, EVC_NONE, &element,
                  pin == EVC_NONE ? net : EVC_NONE) ||
        (pin != EVC_NONE && !reach_pin(t, root, pin)))
        return false;
    for (int n = root + 1; pin != EVC_NONE && n < t->db->tree.count; n++) {
        evc_element *first =
            EVC_CLONE(t->db->tree.arena, evc_element, t->db->tree.items[n].element, 1);
        EVC_ZERO(first->times[EVC_WIRE_DELAY], EVC_SLOPES);
        t->db->tree.items[n].element = first;
    }
    return follow_ends(t);
}

static bool trace_clocks(tracer *t, bool generated) {
    for (int c = 0; c < t->db->constraints.clocks.count; c++) {
        const evc_clock *clock = &t->db->constraints.clocks.items[c];
        const int before = evc_count_nodes(&t->db->tree, EVC_NODE_SINK);
        if ((clock->from.pin != NULL) != generated)
            continue;
        for (int i = 0; i < clock->sources.count; i++)
            if (!trace_source(t, clock, clock->sources.items[i]))
                return false;
        if (!generated && clock->sources.count > 0 &&
            evc_count_nodes(&t->db->tree, EVC_NODE_SINK) == before)
            evc_say(t->ctx, EVC_MSG_UNCLOCKED, "clock %s reaches no register of its own",
                    clock->name);
    }
    return true;
}

static void report_unclocked(const tracer *t) {
    int count = 0;
    int first = EVC_NONE;
    for (int pin = 0; pin < t->netlist->first_port; pin++)
        if (evc_pin_type(t->netlist, pin)->trigger && !t->clocked[pin])
            first = count++ == 0 ? pin : first;
    if (count > 0)
        evc_say(t->ctx, EVC_MSG_UNCLOCKED, "no clock reaches %s, such as %s",
                evc_counted(t->ctx->scratch, count, "register pin"),
                evc_netlist_name(t->ctx->scratch, t->netlist, EVC_PINS, first));
}

bool evc_extract_tree(evc_ctx *ctx, evc_db *db) {
    evc_arena *arena = ctx->scratch;
    tracer t = {.ctx = ctx,
                .db = db,
                .netlist = &db->netlist,
                .timer = evc_timer_new(arena, db),
                .node_arena = evc_arena_child(arena),
                .nets = EVC_NEW(arena, net_role, db->netlist.net_count),
                .stops = EVC_NEW(arena, bool, db->netlist.pin_count),
                .clocked = EVC_NEW(arena, bool, db->netlist.pin_count)};
    db->tree = (evc_tree){.extracted = true};
    evc_unschedule(&db->regions);
    place_ignored_pins(&t);
    mark_ways_to_sinks(&t);
    if (!place_clocks(&t) || !trace_clocks(&t, false) || !trace_clocks(&t, true))
        return false;
    if (db->tree.count == 0)
        return evc_fail(ctx, EVC_MSG_STATE,
                        "no clock has a source; run create_clock on a port first");
    if (evc_count_nodes(&db->tree, EVC_NODE_SINK) == 0)
        return evc_fail(
            ctx, EVC_MSG_CLOCK_PATH,
            "no clock reaches a register; check the clocks' sources and the case analysis");
    report_unclocked(&t);
    return true;
}

bool evc_refresh_tree(evc_ctx *ctx, evc_db *db) {
    if (!db->tree.extracted)
        return true;
    if (db->tree.has_results)
        evc_say_dropped(ctx, "all that was added to the clock tree");
    evc_listener *listener = ctx->listener; /* which has heard the warnings once */
    ctx->listener = NULL;
    const bool extracted = evc_extract_tree(ctx, db);
    ctx->listener = listener;
    if (!extracted) {
        evc_say_dropped(ctx, "extracted clock tree");
        db->tree = (evc_tree){0};
    }
    return evc_keep_going(ctx);
}
