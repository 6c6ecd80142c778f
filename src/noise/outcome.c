#include "noise/outcome.h"

#include <math.h>

const evc_noise_outcome *evc_observe_design(evc_ctx *ctx, const evc_db *db, const char *mode,
                                            evc_versions versions, evc_run_request request) {
    evc_noise_outcome *o = EVC_NEW(ctx->scratch, evc_noise_outcome, 1);
    o->scheduled = evc_is_scheduled(db);
    if (!evc_open_case(ctx, db, mode, &o->c) ||
        !evc_stored_partition(ctx, &o->c, db, &o->partition) ||
        !evc_observe_timing(ctx, &o->c, db->tree.extracted ? db : &o->c.plain, &o->partition,
                            &o->after) ||
        !evc_observe_current(ctx, &o->c, request, &o->after))
        return NULL;
    o->before = o->after;
    if (versions == EVC_AFTER_ONLY || !o->scheduled)
        return o;
    evc_partition unskewed = o->partition;
    EVC_ZERO(unskewed.skews, EVC_MAX_REGIONS);
    evc_listener *listener = ctx->listener; /* which has heard the warnings once */
    ctx->listener = NULL;
    const bool ok = evc_observe_timing(ctx, &o->c, &o->c.plain, &unskewed, &o->before) &&
                    evc_observe_current(ctx, &o->c, (evc_run_request){0}, &o->before);
    ctx->listener = listener;
    return ok ? o : NULL;
}

int evc_last_harmonic(const evc_noise_outcome *o) {
    const double top = fmax(4000, 3 * evc_resonance(&o->c.network)); /* MHz */
    const int highest = o->c.grid.samples / 2 - 1;
    return (int)fmin(highest, top * o->c.grid.period / 1e3 + 1e-9);
}
