#include "gating/anneal.h"

#include "base/interrupt.h"
#include "gating/moves.h"

#include <math.h>

enum { BATCH = 1024 };

typedef struct {
    const evc_goal *goal;
    evc_state *state;
    evc_move_pools pools;
    evc_random random;
    int job_share, subtree_share, shares; /* cumulative odds of each kind of move */
    double temperature, skew_price;
    evc_solution *best;
} annealer;

EVC_HOT double energy(const annealer *a, const evc_totals *totals) {
    return totals->clock_power + totals->module_power + a->skew_price * totals->spread;
}

EVC_HOT bool make_move(annealer *a, bool narrow) {
    const int draw = evc_random_below(&a->random, a->shares);
    if (draw < a->job_share)
        return evc_move_jobs(a->state, &a->pools, &a->random, narrow);
    if (draw < a->subtree_share)
        return evc_move_subtrees(a->state, &a->pools, &a->random, narrow);
    return evc_move_padding(a->state, &a->pools, &a->random, narrow);
}

EVC_HOT void run_batch(annealer *a, bool narrow) {
    evc_state *s = a->state;
    for (int i = 0; i < BATCH; i++) {
        if (!make_move(a, narrow))
            continue;
        evc_state_settle(s, narrow);
        const double rise = energy(a, &s->totals) - energy(a, &s->totals_before);
        if (rise > 0 && (rise > 16 * a->temperature ||
                         evc_random_fraction(&a->random) >= exp(-rise / a->temperature))) {
            evc_state_undo(s);
            continue;
        }
        evc_state_keep(s);
        s->solution->score = evc_state_score(s);
        if (evc_better(s->problem, a->goal, &s->solution->score, &a->best->score))
            evc_solution_copy(s->problem, a->best, s->solution);
    }
}

void evc_anneal(evc_ctx *ctx, const evc_problem *problem, const evc_goal *goal,
                const evc_anneal_plan *plan, const evc_solution *start, evc_solution *best) {
    annealer a = {.goal = goal,
                  .state = evc_state_new(ctx->scratch, problem, start, plan->skew_aim),
                  .pools = evc_move_pools_new(ctx->scratch, problem),
                  .random = {plan->seed},
                  .best = best};
    a.job_share = a.pools.movable.count ? 6 : 0;
    a.subtree_share = a.job_share + (a.pools.swappable.count ? 2 : 0);
    a.shares = a.subtree_share + (a.pools.paddable.count ? 4 : 0);
    double power = 0;
    double alpha = 0;
    for (int g = 0; g < problem->gate_count; g++) {
        power += problem->gates[g].power + problem->gates[g].run_power;
        alpha += problem->gates[g].alpha;
    }
    power = power > 0 ? power : 1;
    a.skew_price = alpha > 0 ? plan->skew_weight * power / alpha : 0;
    const double began = evc_now();
    for (double moves = 0, done = 0; a.shares > 0 && done < 1 && !evc_interrupted(ctx);) {
        a.temperature = plan->heat * power / problem->gate_count * pow(0.02 / plan->heat, done);
        if (problem->words == 1)
            run_batch(&a, true);
        else
            run_batch(&a, false);
        const double aim = evc_goal_to_beat(problem, goal, &best->score).limit.skew;
        if (aim >= 0 && aim + problem->skew_noise < a.state->skew_aim)
            evc_state_aim(a.state, aim);
        moves += BATCH;
        done = fmax(moves / plan->moves, (evc_now() - began) / fmax(plan->deadline - began, 1e-9));
    }
    evc_evaluate(ctx->scratch, problem, best);
}
