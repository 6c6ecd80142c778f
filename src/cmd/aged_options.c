#include "cmd/aged_options.h"

#include "aging/skew.h"

#include <math.h>

bool evc_read_mode(const evc_call *call, int *mode) {
    const char *name = evc_word_of(call, "-mode");
    *mode = name ? evc_names_require(call->ctx, &call->db->setup.modes.names, "power mode", name)
                 : EVC_NONE;
    return !name || *mode != EVC_NONE;
}

bool evc_age_tree(const evc_call *call, evc_aged_tree *aged) {
    evc_ctx *ctx = call->ctx;
    const evc_db *db = call->db;
    evc_aging_request request = EVC_WHOLE_LIFE;
    evc_aging aging;
    request.years = evc_number_or(call, "-years", evc_is_scheduled(db) ? 0 : NAN);
    if (!evc_read_mode(call, &request.mode) || !evc_analyse_aging(ctx, db, &request, &aging))
        return false;
    aged->life = aging.life;
    aged->delays = EVC_NEW(ctx->scratch, evc_times, db->tree.count);
    aged->years = aging.years;
    evc_aged_delays(&aging.life, aging.years, aged->delays);
    aged->remark =
        evc_format(ctx->scratch, "The clock tree after %g years%s%s, from evenclock.", aging.years,
                   aging.life.mode == EVC_NONE ? "" : " in power mode ",
                   aging.life.mode == EVC_NONE ? "" : db->setup.modes.items[aging.life.mode].name);
    evc_warn_of_assumptions(ctx, &aging.life);
    return true;
}
