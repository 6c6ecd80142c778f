#include "gating/matching.h"

#include "base/interrupt.h"

#include <math.h>

typedef struct {
    const evc_problem *problem;
    evc_solution *solution;
    evc_patterns active; /* by gate; up to date for the level being matched and its children */
    evc_word *spare;
} matcher;

/* The power of a gate if it had only its first `children` children. */
static double cost_of(const matcher *m, int g, int children) {
    const evc_gate *gate = &m->problem->gates[g];
    EVC_ZERO(m->spare, m->problem->words);
    for (int c = 0; c < children; c++)
        evc_bits_or(m->spare, evc_pattern(m->active, gate->children[c]), m->problem->words);
    return gate->power * evc_bits_count(m->spare, m->problem->words) +
           gate->run_power / 2 * evc_bits_transitions(m->spare, m->problem->steps);
}

static void swap_subtrees(const matcher *m, int a, int b) {
    const evc_gate *gates = m->problem->gates;
    int *module_at = m->solution->module_at;
    for (int i = 0; i < gates[a].leaf_count; i++) {
        const int module = module_at[gates[a].first_leaf + i];
        module_at[gates[a].first_leaf + i] = module_at[gates[b].first_leaf + i];
        module_at[gates[b].first_leaf + i] = module;
    }
    for (int w = 0; w < m->problem->words; w++) {
        const evc_word word = evc_pattern(m->active, a)[w];
        evc_pattern(m->active, a)[w] = evc_pattern(m->active, b)[w];
        evc_pattern(m->active, b)[w] = word;
    }
}

/* Swaps two subtrees if that lowers their parents' power. While `filling`, a's parent is still
 * being given its children, and only those up to a count. */
static bool swap_if_better(const matcher *m, int a, int b, bool filling) {
    const evc_gate *gates = m->problem->gates;
    const int p = gates[a].parent;
    const int q = gates[b].parent;
    if (gates[a].outline != gates[b].outline || p == q)
        return false;
    int counted = gates[p].child_count;
    while (filling && gates[p].children[counted - 1] != a)
        counted--;
    const int other_counted = filling ? 0 : gates[q].child_count;
    const double before = cost_of(m, p, counted) + cost_of(m, q, other_counted);
    swap_subtrees(m, a, b);
    const double after = cost_of(m, p, counted) + cost_of(m, q, other_counted);
    /* A parent starts from the busiest subtree left, and then takes what adds least. */
    const double gain = filling && counted == 1 ? after - before : before - after;
    if (gain > m->problem->power_noise)
        return true;
    swap_subtrees(m, a, b);
    return false;
}

static void match_level(const evc_ctx *ctx, const matcher *m, const evc_ints *children,
                        double deadline) {
    bool improved = true;
    for (bool filling = true; improved; filling = false) {
        improved = filling;
        for (int i = 0; i < children->count; i++) {
            if (evc_interrupted(ctx) || evc_now() > deadline)
                return;
            for (int j = i + 1; j < children->count; j++)
                improved |= swap_if_better(m, children->items[i], children->items[j], filling);
        }
    }
}

void evc_match_subtrees(evc_ctx *ctx, const evc_problem *problem, double deadline,
                        evc_solution *solution) {
    evc_arena *arena = evc_arena_child(ctx->scratch);
    evc_clear_padding(problem, solution);
    for (int g = problem->leaf_count; !problem->order && g < problem->gate_count;) {
        evc_ints children = {0};
        for (const int height = problem->gates[g].height;
             g < problem->gate_count && problem->gates[g].height == height; g++)
            for (int c = 0; c < problem->gates[g].child_count; c++)
                EVC_PUSH(arena, children, problem->gates[g].children[c]);
        const matcher m = {problem, solution, evc_evaluate(arena, problem, solution),
                           EVC_NEW(arena, evc_word, problem->words)};
        match_level(ctx, &m, &children, deadline);
        evc_arena_clear(arena);
    }
    evc_evaluate(arena, problem, solution);
    evc_arena_clear(arena);
}
