#include "gating/gating.h"

#include "base/interrupt.h"
#include "base/text.h"
#include "db/graph.h"
#include "db/tree.h"
#include "gating/design.h"
#include "gating/formulation.h"
#include "gating/matching.h"
#include "hls/bind.h"

#include <math.h>

static const double largest_written_model = 2e7;

static bool prepare_binding(evc_ctx *ctx, evc_db *db, const evc_gating_request *request) {
    const bool baseline =
        request->method == EVC_GATING_LEFT_EDGE || request->method == EVC_GATING_BALANCED;
    if (!baseline && evc_first_unbound(&db->graph) == EVC_NONE)
        return true;
    if (!evc_bind_left_edge(ctx, db))
        return false;
    if (request->method == EVC_GATING_BALANCED)
        evc_balance_binding(ctx, db);
    return true;
}

static bool check_order(evc_ctx *ctx, const evc_db *db, const evc_ints *order) {
    int *listed = EVC_NEW(ctx->scratch, int, db->modules.count);
    for (int i = 0; i < order->count; i++)
        listed[order->items[i]]++;
    for (int m = 0; m < db->modules.count; m++)
        if (listed[m] != 1)
            return evc_fail(ctx, EVC_MSG_VALUE, "-order must name every module once, but %s %s",
                            listed[m] ? "repeats" : "lacks", db->modules.items[m].name);
    return true;
}

/* Leaves the bare topology in the database, and the design so far in `current`. */
static bool pose(evc_ctx *ctx, evc_db *db, const evc_gating_request *request, evc_problem *problem,
                 evc_solution **current) {
    if (!evc_strip_tree(ctx, db, EVC_STRIP_PMABS))
        return false;
    const evc_tree built = db->tree;
    if (!evc_strip_tree(ctx, db, EVC_STRIP_RESULTS) || !prepare_binding(ctx, db, request) ||
        (request->order && !check_order(ctx, db, request->order)) ||
        (db->tree.count == 0 && !evc_add_default_topology(ctx, db)))
        return false;
    *problem = (evc_problem){.order = request->order ? request->order->items : NULL};
    if (!evc_describe_gates(ctx, db, request->padding, problem))
        return false;
    evc_describe_modules(ctx->scratch, db, request->rebind, problem);
    *current = evc_solution_from_binding(ctx->scratch, db, problem);
    if (request->method == EVC_GATING_AUTO)
        evc_adopt_tree(ctx->scratch, db, &built, problem, *current);
    evc_evaluate(ctx->scratch, problem, *current);
    return true;
}

static bool write_model(evc_ctx *ctx, const evc_problem *problem,
                        const evc_gating_request *request) {
    if (evc_formulation_size(problem) > largest_written_model)
        return evc_fail(ctx, EVC_MSG_LIMIT, "-write_model: the MILP would have over %g variables",
                        largest_written_model);
    return evc_milp_write(ctx, evc_formulate(ctx->scratch, problem, &request->goal, true).model,
                          request->model_path);
}

static bool solve(evc_ctx *ctx, const evc_problem *problem, const evc_gating_request *request,
                  evc_answer *answer) {
    const bool optimise = request->method == EVC_GATING_AUTO;
    evc_solution *matched = evc_solution_clone(ctx->scratch, problem, answer->best);
    evc_match_subtrees(ctx, problem, request->effort.deadline, matched);
    if (!optimise || evc_better(problem, &request->goal, &matched->score, &answer->best->score))
        answer->best = matched;
    return !optimise || evc_optimise(ctx, problem, &request->goal, &request->effort, answer);
}

/* Finds the nearest limit that can be met: the skew's if it alone is at fault, else the power's. */
static bool fail_with_nearest(evc_ctx *ctx, const evc_problem *problem,
                              const evc_gating_request *request, const evc_answer *failed) {
    const evc_score *limit = &request->goal.limit;
    const bool blame_skew = failed->best->score.skew > limit->skew + problem->skew_noise;
    const evc_goal relaxed = {blame_skew ? EVC_LEAST_SKEW : EVC_LEAST_POWER,
                              {INFINITY, INFINITY, blame_skew ? INFINITY : limit->skew}};
    evc_answer nearest = {.best = failed->best};
    if (request->method == EVC_GATING_AUTO && failed->proven &&
        !evc_optimise(ctx, problem, &relaxed, &request->effort, &nearest))
        return false;
    const evc_score *score = &nearest.best->score;
    evc_text advice = evc_text_new(ctx->scratch);
    if (score->skew > limit->skew + problem->skew_noise)
        evc_text_printf(&advice, " -max_skew %.12g", score->skew);
    if (score->power > limit->power + problem->power_noise)
        evc_text_printf(&advice, " -max_power %.12g", score->power);
    if (score->clock_power > limit->clock_power + problem->power_noise)
        evc_text_printf(&advice, " -max_clock_power %.12g", score->clock_power);
    return evc_fail(ctx, failed->proven ? EVC_MSG_INFEASIBLE : EVC_MSG_NO_SOLUTION,
                    "%s; the nearest %s is%s",
                    failed->proven ? "no tree meets the limits" : "found no tree within the limits",
                    nearest.proven ? "that can be met" : "found", advice.bytes);
}

bool evc_synthesise_gating(evc_ctx *ctx, evc_db *db, const evc_gating_request *request,
                           evc_outcome *outcome, evc_score *score) {
    evc_problem problem;
    evc_answer answer = {0};
    if (!pose(ctx, db, request, &problem, &answer.best) ||
        (request->model_path && !write_model(ctx, &problem, request)) ||
        !solve(ctx, &problem, request, &answer) || !evc_keep_going(ctx))
        return false;
    *score = answer.best->score;
    if (!evc_meets(&problem, &request->goal, score))
        return fail_with_nearest(ctx, &problem, request, &answer);
    const double objective = evc_objective_of(&request->goal, score);
    *outcome = (evc_outcome){.optimal = answer.proven,
                             .objective = objective,
                             .bound = answer.proven ? objective : fmin(answer.bound, objective)};
    return evc_install_solution(ctx, db, &problem, answer.best);
}
