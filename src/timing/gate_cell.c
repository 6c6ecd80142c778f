#include "timing/gate_cell.h"

#include "timing/energy.h"
#include "timing/figures.h"

/* In a plain gate, the first input that can serve is the clock's. */
static const evc_arc *find_clock_arc(evc_arena *arena, const evc_cell *cell) {
    for (const evc_arc *arc = cell->arcs.items; arc < cell->arcs.items + cell->arcs.count; arc++) {
        const evc_logic *function = cell->pins.items[arc->to].function;
        if (evc_is_check(arc) || !arc->causes[EVC_RISE][EVC_RISE])
            continue;
        if (cell->gate_parks == EVC_LOW && cell->pins.items[arc->from].gating <= EVC_GATING_CLOCK)
            return arc;
        bool *moving = EVC_NEW(arena, bool, cell->pins.count);
        moving[arc->from] = true;
        const evc_response r =
            function ? evc_logic_respond(function, NULL, moving) : (evc_response){0};
        if (r.follows && r.stuck_low && !r.inverts && !r.stuck_high)
            return arc;
    }
    return NULL;
}

static int find_enable(const evc_cell *cell, int clock) {
    int enable = EVC_NONE;
    for (int p = cell->pins.count - 1; p >= 0; p--)
        if (p != clock && cell->pins.items[p].direction == EVC_INPUT &&
            cell->pins.items[p].gating != EVC_GATING_TEST)
            enable = p;
    return enable;
}

static double cycle_energy(const evc_gate_use *use, int pin, int cause, double load) {
    return evc_cycle_energy(use->cell, pin, cause, use->input_slew, load);
}

static void add_figure(evc_db *db, evc_figure figure, double value) {
    EVC_PUSH(evc_db_arena(db, &db->setup.arena), db->setup.gate_model[figure],
             evc_tidy(value < 0      ? 0
                      : value < 1e12 ? value
                                     : 1e12));
}

bool evc_model_gates_on(evc_ctx *ctx, evc_db *db, const evc_gate_use *use) {
    const evc_cell *cell = use->cell;
    const evc_arc *arc = find_clock_arc(ctx->scratch, cell);
    const int enable = arc ? find_enable(cell, arc->from) : EVC_NONE;
    if (enable == EVC_NONE)
        return evc_fail(ctx, EVC_MSG_VALUE,
                        "%s is neither an AND gate nor a clock gate that parks low", cell->name);
    evc_doubles *model = db->setup.gate_model;
    model[EVC_FIGURE_POWER] = model[EVC_FIGURE_TRANSITION_POWER] = model[EVC_FIGURE_DELAY] =
        (evc_doubles){0};
    db->setup.gate_cell = evc_strdup(evc_db_arena(db, &db->setup.arena), cell->name);
    for (int level = 0;
         level < (use->loads.count > 0 ? use->loads.count : EVC_LAST_ESTIMATED_LEVEL + 1);
         level++) {
        const double load =
            use->loads.count > 0 ? use->loads.items[level] : evc_estimated_load(level);
        add_figure(db, EVC_FIGURE_DELAY, evc_look_up(arc->delay[EVC_RISE], use->input_slew, load));
        add_figure(db, EVC_FIGURE_POWER,
                   use->frequency * (cycle_energy(use, arc->to, arc->from, load) +
                                     cycle_energy(use, arc->from, EVC_NONE, 0)));
    }
    add_figure(
        db, EVC_FIGURE_TRANSITION_POWER,
        use->frequency *
            cycle_energy(use, enable, EVC_NONE, cell->pins.items[enable].capacitance[EVC_RISE]) /
            2);
    return true;
}
