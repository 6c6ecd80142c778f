#include "pmab/pmab.h"

#include "base/interrupt.h"
#include "db/tree.h"
#include "milp/solve.h"
#include "pmab/formulation.h"
#include "timing/arrival.h"

#include <math.h>

enum { DEFAULT_NODES = 20000 };

static void fill_chains(evc_db *db, const evc_layout *layout, const evc_pmab_request *request,
                        const evc_pmab_model *model, const double *values) {
    for (int i = 0; i < layout->sites.count; i++) {
        const evc_site *site = &layout->sites.items[i];
        for (int c = 0; c < site->pmab->chains.count; c++) {
            const int *count =
                &model->count[(ptrdiff_t)(site->first_chain + c) * request->buffers.count];
            for (int s = 0; s < request->buffers.count; s++)
                if (values[count[s]] > 0)
                    EVC_PUSH(db->tree.arena, site->pmab->chains.items[c].links,
                             (evc_chain_link){request->buffers.items[s], (int)values[count[s]]});
        }
    }
}

typedef struct {
    double needed; /* the least -max_skew that the tree meets; INFINITY if it passes its latency */
    int mode;
    evc_spread spread;
} worst_mode;

/* Times the finished tree as the reports do. */
static worst_mode time_tree(evc_ctx *ctx, const evc_db *db, double target) {
    const evc_node_figures *figures = evc_resolve_figures(ctx->scratch, db);
    worst_mode worst = {.needed = -1};
    for (int mode = 0; mode < db->setup.modes.count; mode++) {
        const double *arrival = evc_fresh_arrivals(ctx, db, figures, mode);
        const evc_spread spread = evc_spread_over_sinks(&db->tree, arrival);
        double needed = isnan(target) ? spread.skew : fmax(0, target - arrival[spread.earliest]);
        if (arrival[spread.latest] > target * (1 + 1e-9))
            needed = INFINITY;
        if (needed > worst.needed)
            worst = (worst_mode){needed, mode, spread};
    }
    return worst;
}

static bool solve(evc_ctx *ctx, const evc_pmab_model *model, const evc_pmab_request *request,
                  evc_milp_result *result) {
    const evc_milp_limits limits = {.deadline = request->deadline,
                                    .max_nodes = isinf(request->deadline) ? DEFAULT_NODES : 0,
                                    .cutoff = INFINITY,
                                    .step = model->step};
    return evc_milp_solve(ctx, model->model, limits, result) && evc_keep_going(ctx);
}

static bool fail_with_nearest(evc_ctx *ctx, evc_db *db, const evc_layout *layout,
                              const evc_pmab_request *request, bool proven) {
    const evc_pmab_model model =
        evc_formulate_least_skew(ctx->scratch, &db->setup, layout, request);
    evc_milp_result result;
    if (!solve(ctx, &model, request, &result))
        return false;
    if (result.values)
        fill_chains(db, layout, request, &model, result.values);
    const worst_mode worst = time_tree(ctx, db, evc_target_latency(layout, request));
    return evc_fail(ctx, proven ? EVC_MSG_INFEASIBLE : EVC_MSG_NO_SOLUTION,
                    "%s -max_skew %.12g; the nearest %s is -max_skew %.12g, "
                    "set by %s and %s in power mode %s",
                    proven ? "no PMABs meet" : "found no PMABs that meet", request->max_skew,
                    result.status == EVC_MILP_OPTIMAL ? "that can be met" : "found", worst.needed,
                    db->tree.items[worst.spread.latest].name,
                    db->tree.items[worst.spread.earliest].name,
                    db->setup.modes.items[worst.mode].name);
}

bool evc_insert_pmabs(evc_ctx *ctx, evc_db *db, const evc_pmab_request *request,
                      evc_outcome *outcome) {
    evc_layout layout;
    if (!evc_lay_out_pmabs(ctx, db, request, &layout))
        return false;
    const double target = evc_target_latency(&layout, request);
    if (isinf(time_tree(ctx, db, target).needed)) {
        const evc_pmab_request widest = {.latency_choice = EVC_LATENCY_MAX};
        return evc_fail(ctx, EVC_MSG_INFEASIBLE,
                        "buffers only add delay; the nearest that can be met is -latency %.12g",
                        evc_target_latency(&layout, &widest));
    }
    const evc_pmab_model model =
        evc_formulate_least_power(ctx->scratch, &db->setup, &layout, request);
    evc_milp_result result;
    if ((request->model_path && !evc_milp_write(ctx, model.model, request->model_path)) ||
        !solve(ctx, &model, request, &result))
        return false;
    if (result.status == EVC_MILP_FAULT)
        return evc_fail(ctx, EVC_MSG_WORKER,
                        "CBC crashed or answered wrongly; the design is unchanged");
    if (!result.values)
        return fail_with_nearest(ctx, db, &layout, request, result.status == EVC_MILP_INFEASIBLE);

    fill_chains(db, &layout, request, &model, result.values);
    static const double rounding = 1e-8;
    if (time_tree(ctx, db, target).needed > request->max_skew + rounding)
        return evc_fail(ctx, EVC_MSG_WORKER,
                        "CBC's chains break the skew limit when they are timed");
    const bool optimal = result.status == EVC_MILP_OPTIMAL;
    *outcome = (evc_outcome){.optimal = optimal,
                             .objective = result.objective,
                             .bound = optimal ? result.objective : fmax(0, result.bound)};
    return true;
}
