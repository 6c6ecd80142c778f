#include "timing/figures.h"

#include "db/graph.h"
#include "db/tree.h"

#include <math.h>

/* An H-tree over modules 100 um apart, at 1 V and 500 MHz; docs/gating.md gives the reasoning. */
static const double pitch_um = 100;
static const double wire_ff_per_um = 0.2;
static const double module_pins_ff = 32;
static const double gate_pins_ff = 4;
static const double internal_uw = 2;
static const double uw_per_ff = 0.5;
static const double transition_uw = 1;
static const double intrinsic_ps = 20;
static const double ps_per_ff = 1;
static const double lifetime_slowdown = 0.1; /* of a gate that never rests */

/* The wire that joins two subtrees doubles at every second level. */
static double load_ff(int level) {
    const int doublings = (evc_min(level, EVC_LAST_ESTIMATED_LEVEL) - 1) / 2;
    return (level == 0 ? module_pins_ff : gate_pins_ff) +
           wire_ff_per_um * ldexp(pitch_um, doublings);
}

double evc_estimated_load(int level) {
    return load_ff(level) / 1000;
}

static double estimate(evc_figure figure, int level, double delay, int steps) {
    switch (figure) {
    case EVC_FIGURE_POWER:
        return internal_uw + uw_per_ff * load_ff(level);
    case EVC_FIGURE_TRANSITION_POWER:
        return transition_uw;
    case EVC_FIGURE_DELAY:
        return (intrinsic_ps + ps_per_ff * load_ff(level)) / 1000;
    default:
        return lifetime_slowdown * delay / evc_max(steps, 1);
    }
}

static void resolve_gate(const evc_setup *setup, const evc_node *gate, int steps,
                         evc_node_figures *figures) {
    const bool aging_given = !isnan(gate->figures[EVC_FIGURE_DEGRADATION]);
    for (int f = EVC_FIGURE_DELAY; f >= 0; f--) { /* delay first: alpha's estimate uses it */
        const evc_doubles *model = &setup->gate_model[f];
        if (!isnan(gate->figures[f]) || (f == EVC_FIGURE_ALPHA && aging_given))
            continue;
        figures->of[f] = model->count > 0 ? model->items[evc_min(figures->level, model->count - 1)]
                                          : estimate((evc_figure)f, figures->level,
                                                     figures->of[EVC_FIGURE_DELAY], steps);
    }
}

static bool has_own_delay(const evc_node *gate) {
    return evc_tag_of(gate, EVC_TAG_CELL) ||
           evc_element_of(gate)->times[EVC_CELL_DELAY][EVC_RISE] != 0;
}

const evc_node_figures *evc_resolve_figures(evc_arena *arena, const evc_db *db) {
    evc_node_figures *all = EVC_NEW(arena, evc_node_figures, db->tree.count);
    const int steps = evc_step_count(&db->graph);
    for (int n = db->tree.count - 1; n >= 0; n--) {
        const evc_node *node = &db->tree.items[n];
        for (int f = 0; f < EVC_FIGURE_COUNT; f++)
            all[n].of[f] = isnan(node->figures[f]) ? 0 : node->figures[f];
        const bool is_gate = node->kind == EVC_NODE_GATE;
        if (is_gate && !has_own_delay(node))
            resolve_gate(&db->setup, node, steps, &all[n]);
        if (node->parent != EVC_NONE)
            all[node->parent].level = evc_max(all[node->parent].level, all[n].level + is_gate);
    }
    return all;
}
