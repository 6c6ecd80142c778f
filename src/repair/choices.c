#include "repair/choices.h"

#include "db/tree.h"

#include <math.h>

static const double most_visits = 3e6; /* of nodes, over all states */

typedef struct {
    evc_arena *arena;
    const evc_aging *aging;
    const evc_parking_request *request;
    const evc_tree *tree;
    int group;
    const int *order, *sizes;
    bool *free;
    evc_signal_use *output; /* by node, in the state being listed */
    evc_times *degradation;
    evc_choices result;
} lister;

/* A gate is this group's to choose if all the sinks below it that count are in the group. */
static void find_free_gates(lister *l) {
    enum { OURS = 1, THEIRS = 2 };
    const evc_groups *groups = &l->aging->groups;
    int *sinks = EVC_NEW(l->arena, int, l->tree->count);
    for (int n = l->tree->count - 1; n >= 0; n--) {
        const int group = groups->sink_of_node[n] == EVC_NONE
                              ? EVC_NONE
                              : groups->sinks.items[groups->sink_of_node[n]].group;
        sinks[n] |= group == l->group ? OURS : group == EVC_NONE ? 0 : THEIRS;
        const bool stops = evc_gating_fraction(&l->aging->life.stress, n) > 0;
        const bool wanted = l->tree->items[n].kind == EVC_NODE_GATE && l->request->free[n] && stops;
        l->free[n] = wanted && sinks[n] == OURS;
        l->result.complete = l->result.complete && !(wanted && sinks[n] == (OURS | THEIRS));
        if (l->tree->items[n].parent != EVC_NONE)
            sinks[l->tree->items[n].parent] |= sinks[n];
    }
}

/* States multiply with depth, so a deep tree's top gates, which stop the least, are held. */
static void hold_top_gates(lister *l) {
    double *states = EVC_NEW(l->arena, double, l->tree->count);
    for (;;) {
        double visits = 0;
        int highest = 0;
        for (int n = 0; n < l->tree->count; n++) {
            const int parent = l->tree->items[n].parent;
            states[n] = (parent == EVC_NONE ? 1 : states[parent]) *
                        (l->free[n] ? l->request->option_count : 1);
            visits += l->tree->items[n].kind == EVC_NODE_SINK ? states[n] / 10 : states[n];
            highest = evc_max(highest, l->free[n] ? l->aging->life.figures[n].level : 0);
        }
        if (visits <= most_visits || highest == 0)
            return;
        l->result.complete = false;
        for (int n = 0; n < l->tree->count; n++)
            l->free[n] = l->free[n] && l->aging->life.figures[n].level < highest;
    }
}

static void visit(const lister *l, int n, evc_parking_state *state) {
    const evc_life *life = &l->aging->life;
    const evc_node *node = &l->tree->items[n];
    evc_gating gating = life->stress.gating[n];
    if (n == state->gate)
        gating.parked_high = state->repair->kind ? evc_parked_high(*state->repair) : 0;
    const evc_signal_use input =
        node->parent == EVC_NONE ? life->stress.input[n] : l->output[node->parent];
    l->output[n] = evc_pass_on(node, &gating, input);
    l->degradation[n] = evc_degradation(life, n, input, l->output[n], l->aging->years);
    for (evc_slope slope = 0; slope < EVC_SLOPES && node->parent != EVC_NONE; slope++)
        l->degradation[n].of[slope] +=
            l->degradation[node->parent].of[evc_input_slope(evc_element_of(node)->sense, slope)];
    const int index = l->aging->groups.sink_of_node[n];
    const evc_sink *sink = index == EVC_NONE ? NULL : &l->aging->groups.sinks.items[index];
    if (!sink || sink->group != l->group)
        return;
    const double arrival = l->degradation[n].of[sink->slope] +
                           (l->request->degradation_only ? 0 : l->aging->fresh[n].of[sink->slope]);
    state->earliest = fmin(state->earliest, arrival);
    state->latest = fmax(state->latest, arrival);
}

static void add_choice(lister *l, int gate) {
    static const double costs[] = {
        [EVC_PARK_HIGH] = 1, [EVC_GBLV_ALTERNATE] = 1.001, [EVC_GBLV_SLOW_CLOCK] = 1.001};
    const evc_repair *current = &l->tree->items[gate].repair;
    const int first = l->result.states.count;
    EVC_PUSH(l->arena, l->result.states,
             (evc_parking_state){gate, current, INFINITY, -INFINITY, costs[current->kind], 0, 0});
    for (const evc_repair *option = l->request->options;
         option < l->request->options + l->request->option_count; option++)
        if (option->kind != current->kind || option->mismatch != current->mismatch)
            EVC_PUSH(
                l->arena, l->result.states,
                (evc_parking_state){gate, option, INFINITY, -INFINITY, costs[option->kind], 0, 0});
    EVC_PUSH(l->arena, l->result.choices, (evc_choice){first, l->result.states.count - first});
}

/* The state's nodes are those from `first` to `end` in depth-first order. */
static void expand(lister *l, int index, int first, int end) {
    evc_parking_state state = l->result.states.items[index];
    evc_ints frontier = {0};
    state.first_choice = l->result.choices.count;
    for (int i = first; i < end; i++) {
        const int n = l->order[i];
        if (!l->free[n] || n == state.gate) {
            visit(l, n, &state);
            continue;
        }
        EVC_PUSH(l->arena, frontier, i);
        add_choice(l, n);
        i += l->sizes[n] - 1;
    }
    state.choice_count = frontier.count;
    l->result.states.items[index] = state;
    for (int c = 0; c < frontier.count; c++) {
        const evc_choice choice = l->result.choices.items[state.first_choice + c];
        for (int s = 0; s < choice.state_count; s++)
            expand(l, choice.first_state + s, frontier.items[c],
                   frontier.items[c] + l->sizes[l->order[frontier.items[c]]]);
    }
}

evc_choices evc_list_choices(evc_arena *arena, const evc_aging *aging,
                             const evc_parking_request *request, int group) {
    const evc_tree *tree = &aging->life.db->tree;
    lister l = {arena,
                aging,
                request,
                tree,
                group,
                evc_depth_first(arena, tree),
                evc_subtree_sizes(arena, tree),
                EVC_NEW(arena, bool, tree->count),
                EVC_NEW(arena, evc_signal_use, tree->count),
                EVC_NEW(arena, evc_times, tree->count),
                {.complete = true}};
    find_free_gates(&l);
    hold_top_gates(&l);
    EVC_PUSH(arena, l.result.states,
             (evc_parking_state){EVC_NONE, NULL, INFINITY, -INFINITY, 0, 0, 0});
    expand(&l, 0, 0, tree->count);
    return l.result;
}

double evc_selection_skew(const evc_choices *choices, const evc_ints *states) {
    double earliest = INFINITY;
    double latest = -INFINITY;
    for (int i = 0; i < states->count; i++) {
        earliest = fmin(earliest, choices->states.items[states->items[i]].earliest);
        latest = fmax(latest, choices->states.items[states->items[i]].latest);
    }
    return latest - earliest;
}
