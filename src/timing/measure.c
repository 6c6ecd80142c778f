#include "timing/measure.h"

#include "db/link.h"
#include "db/modules.h"
#include "db/tree.h"
#include "timing/arrival.h"
#include "timing/extract.h"
#include "timing/timer.h"
#include "timing/wire.h"

static bool add_setting(evc_ctx *ctx, evc_db *alone, evc_pin_setting setting, const char *module) {
    if (evc_netlist_find(&alone->netlist, EVC_PINS, setting.name) == EVC_NONE)
        return evc_fail(ctx, EVC_MSG_NOT_FOUND, "Verilog module %s has no port or pin %s", module,
                        setting.name);
    if (!evc_names_admit(ctx, &alone->constraints.pins.names, "held pin", setting.name))
        return false;
    EVC_TABLE_ADD(ctx->scratch, alone->constraints.pins, setting);
    return true;
}

/* The clock's port is the first setting. */
static bool constrain(evc_ctx *ctx, const evc_measurement *request, evc_db *alone) {
    evc_clock clock = {.name = "clock", .period = 2, .fall = 1};
    EVC_PUSH(ctx->scratch, clock.sources, request->clock);
    EVC_TABLE_ADD(ctx->scratch, alone->constraints.clocks, clock);
    bool ok =
        add_setting(ctx, alone, (evc_pin_setting){.name = request->clock}, request->circuit->name);
    for (int i = 0; ok && i < request->held.count; i += 2) {
        int level = 0;
        ok = evc_parse_integer(ctx, request->held.items[i + 1], 0, 1, &level) &&
             add_setting(ctx, alone,
                         (evc_pin_setting){.name = request->held.items[i],
                                           .level = level ? EVC_HIGH : EVC_LOW},
                         request->circuit->name);
    }
    return ok;
}

static bool time_sinks(evc_ctx *ctx, evc_db *alone, double slew, evc_spread *spread) {
    for (evc_slope slope = 0; slope < EVC_SLOPES; slope++)
        alone->constraints.pins.items[0].transition[slope] = slew;
    if (!evc_extract_tree(ctx, alone))
        return false;
    *spread = evc_spread_over_sinks(
        &alone->tree,
        evc_fresh_arrivals(ctx, alone, evc_resolve_figures(ctx->scratch, alone), EVC_NONE));
    return true;
}

static void free_db(void *db) {
    evc_db_free(db);
}

typedef struct {
    evc_work work;
    const evc_db *db;
    evc_db *alone; /* borrows the libraries and circuits */
    const evc_measurement *request;
    int corner;
    evc_latency_point *point;
} job;

static bool measure(evc_ctx *ctx, evc_work *work) {
    const job *j = (const job *)work;
    evc_db *alone = j->alone;
    alone->libraries = j->db->libraries;
    alone->libraries.arena = NULL;
    alone->libraries.active = j->corner;
    const evc_corner *corner = evc_active_corner(&alone->libraries);
    evc_db_arena(alone, &alone->netlist.arena);
    evc_spread usual;
    if (!evc_link(ctx, &j->db->circuits, corner, j->request->circuit, &alone->netlist) ||
        !constrain(ctx, j->request, alone) || !time_sinks(ctx, alone, j->request->slew, &usual))
        return false;
    /* The wire of one load is counted at the driver's end. */
    const evc_timer timer = evc_timer_new(ctx->scratch, alone);
    const evc_pi port =
        evc_time_net(&timer, evc_net_named(&alone->netlist, j->request->clock))->load[EVC_RISE];
    const double load = evc_total_load(port) - evc_expected_wire(timer.wire_load, 1).capacitance;
    *j->point = (evc_latency_point){
        corner->first->voltage, fmax(usual.most, 0), usual.skew, fmax(load, 0), {0}};
    evc_listener *listener = ctx->listener; /* which has heard the warnings once */
    ctx->listener = NULL;
    bool ok = true;
    for (int i = 0; ok && i < EVC_MEASURED_SLEWS; i++) {
        evc_spread other = usual;
        ok = time_sinks(ctx, alone, evc_measured_slew(i), &other);
        j->point->later[i] = other.most - usual.most;
    }
    ctx->listener = listener;
    return ok;
}

bool evc_measure_latency(evc_ctx *ctx, const evc_db *db, const evc_measurement *request, int corner,
                         evc_latency_point *point) {
    job j = {{measure}, db, evc_db_new(ctx), request, corner, point};
    if (!j.alone)
        evc_arena_exhausted(ctx->scratch);
    evc_arena_defer(ctx->scratch, free_db, j.alone);
    return evc_db_transact(ctx, j.alone, &j.work);
}
