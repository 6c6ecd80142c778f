/* One binary for each state. Times are in picoseconds after the earliest of all. */
#include "base/interrupt.h"
#include "milp/solve.h"
#include "repair/choices.h"

#include <math.h>

enum { DEFAULT_NODES = 20000 };
static const double ps = 1000;

typedef struct {
    const evc_choices *choices;
    evc_milp *model;
    int earliest, latest;
    double origin;
} formulation;

static void one_option_under_each_chosen_state(const formulation *f) {
    evc_milp_fix(f->model, 0, 1);
    for (int s = 0; s < f->choices->states.count; s++) {
        const evc_parking_state *state = &f->choices->states.items[s];
        for (int c = 0; c < state->choice_count; c++) {
            const evc_choice choice = f->choices->choices.items[state->first_choice + c];
            for (int i = 0; i < choice.state_count; i++)
                evc_milp_term(f->model, 1, choice.first_state + i);
            evc_milp_term(f->model, -1, s);
            evc_milp_row(f->model, "choice", EVC_EQUAL, 0);
        }
    }
}

/* Exactly one of a gate's states is chosen, so one row holds them all. */
static void arrivals_within_the_window(const formulation *f) {
    evc_arena *arena = f->model->arena;
    int gates = 0;
    for (int s = 0; s < f->choices->states.count; s++)
        gates = evc_max(gates, f->choices->states.items[s].gate + 2);
    evc_ints *of_gate = EVC_NEW(arena, evc_ints, gates);
    for (int s = 0; s < f->choices->states.count; s++)
        if (isfinite(f->choices->states.items[s].earliest))
            EVC_PUSH(arena, of_gate[f->choices->states.items[s].gate + 1], s);
    for (int g = 0; g < gates; g++) {
        for (int late = 0; late <= 1 && of_gate[g].count > 0; late++) {
            for (int i = 0; i < of_gate[g].count; i++) {
                const evc_parking_state *state = &f->choices->states.items[of_gate[g].items[i]];
                evc_milp_term(f->model, ps * ((late ? state->latest : state->earliest) - f->origin),
                              of_gate[g].items[i]);
            }
            evc_milp_term(f->model, -1, late ? f->latest : f->earliest);
            evc_milp_row(f->model, late ? "latest" : "earliest", late ? EVC_AT_MOST : EVC_AT_LEAST,
                         0);
        }
    }
}

/* For the least skew if `limit` is NAN, and else for the least cost within it. */
static evc_milp *formulate(evc_arena *arena, const evc_choices *choices, double limit) {
    formulation f = {choices, evc_milp_new(arena), 0, 0, INFINITY};
    for (int s = 0; s < choices->states.count; s++) {
        evc_milp_binary(f.model, EVC_LABEL("state", s));
        f.origin = fmin(f.origin, choices->states.items[s].earliest);
    }
    f.earliest =
        evc_milp_variable(f.model, (evc_label){.stem = "earliest"}, EVC_CONTINUOUS, 0, INFINITY);
    f.latest =
        evc_milp_variable(f.model, (evc_label){.stem = "latest"}, EVC_CONTINUOUS, 0, INFINITY);
    one_option_under_each_chosen_state(&f);
    arrivals_within_the_window(&f);
    evc_milp_term(f.model, 1, f.latest);
    evc_milp_term(f.model, -1, f.earliest);
    if (!isnan(limit))
        evc_milp_row(f.model, "max_skew", EVC_AT_MOST, ps * limit + 1e-6);
    for (int s = 0; s < choices->states.count && !isnan(limit); s++)
        evc_milp_term(f.model, choices->states.items[s].cost, s);
    evc_milp_minimize(f.model, 0);
    return f.model;
}

bool evc_write_choices(evc_ctx *ctx, const evc_choices *choices, const char *path) {
    return evc_milp_write(ctx, formulate(ctx->scratch, choices, NAN), path);
}

static bool solve(evc_ctx *ctx, const evc_choices *choices, double limit, double deadline,
                  evc_milp_result *result, evc_selection *selection) {
    const evc_milp_limits limits = {
        .deadline = deadline, .max_nodes = isinf(deadline) ? DEFAULT_NODES : 0, .cutoff = INFINITY};
    if (!evc_milp_solve(ctx, formulate(ctx->scratch, choices, limit), limits, result) ||
        !evc_keep_going(ctx))
        return false;
    if (!result->values)
        return true;
    selection->states.count = 0;
    for (int s = 0; s < choices->states.count; s++)
        if (result->values[s] > 0)
            EVC_PUSH(ctx->scratch, selection->states, s);
    selection->skew = evc_selection_skew(choices, &selection->states);
    return true;
}

bool evc_solve_choices(evc_ctx *ctx, const evc_choices *choices, double target, double deadline,
                       evc_selection *selection) {
    evc_milp_result result;
    *selection = (evc_selection){0};
    if (!solve(ctx, choices, NAN, (evc_now() + deadline) / 2, &result, selection))
        return false;
    if (!result.values)
        return evc_fail(
            ctx, EVC_MSG_NO_SOLUTION,
            "CBC found no choice of polarities; raise -time_limit, or use -method sweep");
    selection->bound =
        result.status == EVC_MILP_OPTIMAL ? selection->skew : fmax(0, result.bound / ps);
    if (!solve(ctx, choices, fmax(target, selection->skew), deadline, &result, selection))
        return false;
    selection->cheapest = result.status == EVC_MILP_OPTIMAL;
    return true;
}
