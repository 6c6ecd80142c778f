#include "repair/repair.h"

#include "db/tree.h"

#include <math.h>

static const double rounding = 1e-9;

typedef struct {
    evc_db db;
    evc_assessment assessment;
} candidate;

typedef struct {
    evc_ctx *ctx;
    evc_db *db;
    const evc_repair_request *request;
    evc_repair_result *result;
    evc_aging aging;
    candidate best; /* at first, the tree as it is */
    double limit;   /* 0 if none was given */
} job;

static bool analyse(const job *j, const evc_db *db, evc_aging *aging, evc_assessment *assessment) {
    if (!evc_analyse_aging(j->ctx, db, &EVC_LIFE_UNTIL(j->request->years), aging))
        return false;
    const evc_cost cost = evc_tree_cost(&db->tree, &aging->life.stress);
    *assessment =
        (evc_assessment){aging->skews[aging->group], cost.dynamic + cost.leakage, cost.area};
    return true;
}

static bool assess(const job *j, candidate *c) {
    evc_aging aging;
    return analyse(j, &c->db, &aging, &c->assessment);
}

static double skew_of(const candidate *c) {
    return c->assessment.skews.worst.skew;
}

static bool begin(evc_ctx *ctx, evc_db *db, const evc_repair_request *request,
                  evc_repair_result *result, job *j) {
    *j = (job){.ctx = ctx,
               .db = db,
               .request = request,
               .result = result,
               .best.db = *db,
               .limit = isnan(request->max_skew) ? 0 : request->max_skew};
    *result = (evc_repair_result){0};
    if (request->discrete && !db->tree.extracted)
        return evc_fail(ctx, EVC_MSG_USAGE, "-discrete needs a tree from extract_clock_tree");
    if (!analyse(j, db, &j->aging, &result->before))
        return false;
    j->best.assessment = result->before;
    evc_warn_of_assumptions(ctx, &j->aging.life);
    return true;
}

static bool finish(const job *j, double objective, double bound) {
    j->result->after = j->best.assessment;
    const bool optimal = objective <= bound + rounding * fmax(objective, 1e-3);
    j->result->outcome = (evc_outcome){
        .optimal = optimal, .objective = objective, .bound = optimal ? objective : bound};
    return evc_take_tree(j->ctx, j->db, &j->best.db.tree);
}

static void keep_if_better(job *j, const candidate *c) {
    const bool both_meet = fmax(skew_of(c), skew_of(&j->best)) <= j->limit + rounding;
    if (both_meet ? c->assessment.power < j->best.assessment.power
                  : skew_of(c) < skew_of(&j->best) - 1e-12)
        j->best = *c;
}

static bool parking_matters(const job *j) {
    return j->aging.life.physical && j->aging.life.laws.acts[EVC_NBTI];
}

static bool require_parking_model(const job *j) {
    return parking_matters(j) ||
           evc_fail(j->ctx, EVC_MSG_STATE,
                    "the parked level only matters to NBTI; run set_aging_model -mechanisms {nbti "
                    "hci} first");
}

/* The gates that were asked for and can park high. The others are named. */
static bool *free_gates(const job *j) {
    evc_arena *arena = j->ctx->scratch;
    const evc_tree *tree = &j->db->tree;
    const char **obstacles = evc_parking_obstacles(arena, tree);
    bool *free = j->request->gates ? evc_marks(arena, j->request->gates, tree->count)
                                   : EVC_NEW(arena, bool, tree->count);
    for (int n = 0; n < tree->count; n++) {
        free[n] = tree->items[n].kind == EVC_NODE_GATE && (free[n] || !j->request->gates);
        if (!free[n] || !obstacles[n])
            continue;
        free[n] = false;
        EVC_PUSH(arena, j->result->skipped, evc_strdup(arena, tree->items[n].name));
        EVC_PUSH(arena, j->result->reasons, obstacles[n]);
        evc_say(j->ctx, EVC_MSG_GATE_SKIPPED, "skipped gate %s: %s", tree->items[n].name,
                obstacles[n]);
    }
    return free;
}

static bool try_parking(const job *j, const evc_parking_request *request, evc_parking_plan *plan,
                        candidate *c) {
    return evc_plan_parking(j->ctx, &j->aging, request, plan) &&
           evc_apply_parking(j->ctx, j->db, plan->repairs, j->request->discrete, &c->db) &&
           assess(j, c);
}

static int count_gblv(const evc_tree *tree) {
    int count = 0;
    for (int n = 0; n < tree->count; n++)
        count += tree->items[n].repair.kind == EVC_GBLV_ALTERNATE ||
                 tree->items[n].repair.kind == EVC_GBLV_SLOW_CLOCK;
    return count;
}

/* The plan looks at the end of life in one mode. If the skew peaks elsewhere, it aims lower. */
static bool insert_fewest(job *j, const bool *free) {
    enum { TRIES = 4 };
    evc_parking_request request = {
        .options = {{0}, j->request->gblv}, .option_count = 2, .free = free, .target = j->limit};
    evc_parking_plan plan = {0};
    for (int i = 0; i < TRIES && skew_of(&j->best) > j->limit + rounding; i++) {
        candidate c;
        if (!try_parking(j, &request, &plan, &c))
            return false;
        keep_if_better(j, &c);
        plan.fewest = plan.fewest && i == 0 && !j->request->discrete;
        request.target =
            i + 2 == TRIES ? 0 : fmin(request.target, plan.skew) - (skew_of(&c) - j->limit);
    }
    if (skew_of(&j->best) > j->limit + rounding) {
        const bool proven = plan.bound > j->limit + rounding && !j->request->discrete;
        return evc_fail(j->ctx, proven ? EVC_MSG_INFEASIBLE : EVC_MSG_NO_SOLUTION,
                        "%s -max_skew %.12g; the nearest found is -max_skew %.12g",
                        proven ? "no gates with GBLV meet" : "found no gates with GBLV that meet",
                        j->limit, skew_of(&j->best));
    }
    const int count = count_gblv(&j->best.db.tree);
    return finish(j, count, plan.fewest ? count : 0);
}

bool evc_insert_gblv(evc_ctx *ctx, evc_db *db, const evc_repair_request *request,
                     evc_repair_result *result) {
    job j;
    if (!begin(ctx, db, request, result, &j) || !require_parking_model(&j))
        return false;
    const bool *free = free_gates(&j);
    if (!isnan(request->max_skew))
        return insert_fewest(&j, free);
    evc_repair *repairs = EVC_NEW(ctx->scratch, evc_repair, db->tree.count);
    for (int n = 0; n < db->tree.count; n++)
        repairs[n] = free[n] ? request->gblv : db->tree.items[n].repair;
    if (!evc_apply_parking(ctx, db, repairs, request->discrete, &j.best.db) || !assess(&j, &j.best))
        return false;
    if (skew_of(&j.best) > result->before.skews.worst.skew + rounding)
        evc_say(ctx, EVC_MSG_NO_GAIN,
                "GBLV on these gates raises the worst skew from %.4g to %.4g ns; remove_repairs "
                "takes it out",
                result->before.skews.worst.skew, skew_of(&j.best));
    return finish(&j, skew_of(&j.best), 0);
}

static void warn_if_unchanged(const job *j, const char *what) {
    if (skew_of(&j->best) == j->result->before.skews.worst.skew &&
        skew_of(&j->best) > j->limit + rounding)
        evc_say(j->ctx, EVC_MSG_NO_GAIN,
                "found no %s that lessen the worst skew; the tree is unchanged", what);
}

bool evc_select_polarity(evc_ctx *ctx, evc_db *db, const evc_repair_request *request,
                         evc_repair_result *result) {
    job j;
    if (!begin(ctx, db, request, result, &j) || !require_parking_model(&j))
        return false;
    bool *free = free_gates(&j);
    for (int n = 0; n < db->tree.count; n++)
        free[n] = free[n] && db->tree.items[n].repair.kind <= EVC_PARK_HIGH;
    const evc_parking_request parking = {.options = {{0}, {.kind = EVC_PARK_HIGH}},
                                         .option_count = 2,
                                         .free = free,
                                         .target = j.limit,
                                         .method = request->method,
                                         .deadline = request->deadline,
                                         .model_path = request->model_path};
    evc_parking_plan plan;
    candidate c;
    if (!try_parking(&j, &parking, &plan, &c))
        return false;
    keep_if_better(&j, &c);
    warn_if_unchanged(&j, "polarities");
    return finish(&j, skew_of(&j.best), request->discrete ? 0 : plan.bound);
}

static bool try_offsets(job *j, const evc_db *db, double *bound) {
    const evc_compensation_request request = {j->limit, j->request->years, j->request->ideal};
    candidate c;
    if (!evc_compensate(j->ctx, db, &request, &c.db, bound) || !assess(j, &c))
        return false;
    keep_if_better(j, &c);
    return true;
}

bool evc_compensate_skew(evc_ctx *ctx, evc_db *db, const evc_repair_request *request,
                         evc_repair_result *result) {
    job j;
    double bound = 0;
    if (!begin(ctx, db, request, result, &j) || !try_offsets(&j, db, &bound))
        return false;
    warn_if_unchanged(&j, "offsets");
    /* Buffers age, and might in principle beat what ideal offsets can. */
    const bool ideal = request->ideal || db->libraries.files.count == 0;
    return finish(&j, skew_of(&j.best),
                  ideal || !j.aging.life.physical || j.aging.years == 0 ? bound : 0);
}

/* Offsets halve what is left of the aging skew, so parking need only bring that to twice the limit.
 */
static bool try_parking_and_offsets(job *j) {
    static const double aims[] = {2, 1.5, 0};
    evc_parking_request request = {.options = {{0}, {.kind = EVC_PARK_HIGH}, j->request->gblv},
                                   .option_count = EVC_MAX_PARKINGS,
                                   .free = free_gates(j),
                                   .target = j->limit};
    evc_parking_plan plan;
    candidate c;
    if (!try_parking(j, &request, &plan, &c))
        return false;
    keep_if_better(j, &c);
    request.degradation_only = true;
    double last = NAN;
    for (int i = 0; i < EVC_COUNT(aims) && (i == 0 || skew_of(&j->best) > j->limit + rounding);
         i++) {
        double bound = 0;
        request.target = aims[i] * j->limit;
        if (!try_parking(j, &request, &plan, &c) ||
            (plan.skew != last && !try_offsets(j, &c.db, &bound)))
            return false;
        last = plan.skew;
    }
    return true;
}

bool evc_repair_skew(evc_ctx *ctx, evc_db *db, const evc_repair_request *request,
                     evc_repair_result *result) {
    job j;
    double bound = 0;
    if (!begin(ctx, db, request, result, &j))
        return false;
    if (skew_of(&j.best) > j.limit + rounding &&
        (!try_offsets(&j, db, &bound) || (parking_matters(&j) && !try_parking_and_offsets(&j))))
        return false;
    if (!isnan(request->max_skew) && skew_of(&j.best) > j.limit + rounding)
        evc_say(ctx, EVC_MSG_NOT_MET,
                "-max_skew %.6g is NOT met; the best repair found leaves %.6g ns", j.limit,
                skew_of(&j.best));
    return finish(&j, skew_of(&j.best), 0);
}
