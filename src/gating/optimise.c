#include "gating/optimise.h"

#include "base/interrupt.h"
#include "gating/anneal.h"
#include "gating/formulation.h"
#include "milp/solve.h"

#include <math.h>

enum { SEARCH_RUNS = 8, MOVES_PER_RUN = 200000, PROOF_NODES = 2000, LARGEST_MODEL = 20000 };

static void search(evc_ctx *ctx, const evc_problem *problem, const evc_goal *goal,
                   const evc_effort *effort, evc_solution *best) {
    evc_solution *ungated = evc_solution_clone(ctx->scratch, problem, best);
    for (int g = 0; g < problem->gate_count; g++)
        evc_bits_fill(evc_pattern(ungated->padding, g), 0, problem->steps);
    evc_evaluate(ctx->scratch, problem, ungated);
    if (evc_better(problem, goal, &ungated->score, &best->score))
        evc_solution_copy(problem, best, ungated);
    for (int run = 0; run < SEARCH_RUNS; run++) {
        const evc_anneal_plan plan = {
            .seed = (uint64_t)effort->seed << 32 | (uint64_t)run,
            .moves = MOVES_PER_RUN,
            .deadline = effort->deadline,
            .heat = 0.5,
            .skew_aim = fmax(0, evc_goal_to_beat(problem, goal, &best->score).limit.skew),
            .skew_weight = 1 << run % 3};
        evc_anneal(ctx, problem, goal, &plan, best, best);
    }
}

/* Asks CBC for something better than the best so far; that there is nothing is the proof. */
static bool prove(evc_ctx *ctx, const evc_problem *problem, const evc_goal *goal,
                  const evc_effort *effort, evc_answer *answer) {
    const evc_goal tighter = evc_goal_to_beat(problem, goal, &answer->best->score);
    answer->proven = tighter.limit.skew < -problem->skew_noise;
    if (answer->proven || evc_formulation_size(problem) > LARGEST_MODEL)
        return true;
    const evc_formulation f = evc_formulate(ctx->scratch, problem, &tighter, true);
    const evc_milp_limits limits = {.deadline = effort->deadline,
                                    .max_nodes = isinf(effort->deadline) ? PROOF_NODES : 0,
                                    .cutoff = INFINITY,
                                    .step = goal->objective == EVC_LEAST_POWER ? problem->power_unit
                                                                               : problem->skew_unit,
                                    .lean = true};
    evc_milp_result result;
    if (!evc_milp_solve(ctx, f.model, limits, &result))
        return false;
    evc_solution *found = evc_solution_new(ctx->scratch, problem);
    const bool improved = result.values &&
                          evc_decode_formulation(ctx->scratch, &f, result.values, found) &&
                          evc_meets(problem, &tighter, &found->score);
    if (improved)
        evc_solution_copy(problem, answer->best, found);
    answer->proven = result.status == (improved ? EVC_MILP_OPTIMAL : EVC_MILP_INFEASIBLE);
    answer->bound = fmax(answer->bound, result.bound);
    return true;
}

bool evc_optimise(evc_ctx *ctx, const evc_problem *problem, const evc_goal *goal,
                  const evc_effort *effort, evc_answer *answer) {
    answer->bound = 0;
    search(ctx, problem, goal, effort, answer->best);
    if (!prove(ctx, problem, goal, effort, answer))
        return false;
    const evc_score *score = &answer->best->score;
    if (!answer->proven || !evc_meets(problem, goal, score))
        return true;
    evc_goal tie = *goal;
    tie.objective = goal->objective == EVC_LEAST_POWER ? EVC_LEAST_SKEW : EVC_LEAST_POWER;
    *(tie.objective == EVC_LEAST_SKEW ? &tie.limit.power : &tie.limit.skew) =
        evc_objective_of(goal, score);
    evc_answer tied = {.best = answer->best};
    return prove(ctx, problem, &tie, effort, &tied);
}
