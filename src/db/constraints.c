#include "db/db.h"

/* Below any real clock's, and high enough to catch seconds that lack their s. */
static const double shortest_period = 0.001;

double evc_period_ratio(const evc_derivation *from) {
    if (from->edges[0] > 0)
        return (from->edges[2] - from->edges[0]) / 2.0;
    return (double)evc_max(from->divide_by, 1) / evc_max(from->multiply_by, 1);
}

const evc_clock *evc_find_clock(const evc_constraints *constraints, const char *name) {
    const int index = name ? evc_names_find(&constraints->clocks.names, name) : EVC_NONE;
    return index == EVC_NONE ? NULL : &constraints->clocks.items[index];
}

static bool check_clock(evc_ctx *ctx, const evc_clock *clock) {
    const int *edges = clock->from.edges;
    if (!evc_check_name(ctx, "clock", clock->name))
        return false;
    if (!(clock->period >= shortest_period))
        return evc_fail(ctx, EVC_MSG_VALUE, "the period of %s must be at least %g ns", clock->name,
                        shortest_period);
    if (!(clock->rise < clock->fall && clock->fall - clock->rise < clock->period))
        return evc_fail(ctx, EVC_MSG_VALUE, "%s must fall after it rises, and within a period",
                        clock->name);
    return edges[0] == 0 || (edges[0] < edges[1] && edges[1] < edges[2]) ||
           evc_fail(ctx, EVC_MSG_VALUE, "the edges of %s must rise in number", clock->name);
}

static evc_strings sources_left(evc_arena *arena, const evc_clock *old, const evc_names *taken) {
    evc_strings left = {0};
    for (int i = 0; i < old->sources.count; i++)
        if (evc_names_find(taken, old->sources.items[i]) == EVC_NONE)
            EVC_PUSH(arena, left, old->sources.items[i]);
    return left;
}

static void append_clock(evc_db *db, evc_clock clock) {
    evc_arena *arena = evc_db_arena(db, &db->constraints.arena);
    clock.sources = evc_copy_strings(arena, &clock.sources);
    clock.from.pin = evc_strdup_or_null(arena, clock.from.pin);
    clock.from.master = evc_strdup_or_null(arena, clock.from.master);
    EVC_TABLE_ADD(arena, db->constraints.clocks, clock);
}

bool evc_store_clock(evc_ctx *ctx, evc_db *db, evc_clock clock, bool add) {
    if (!check_clock(ctx, &clock))
        return false;
    evc_names taken = {0};
    for (int i = 0; !add && i < clock.sources.count; i++)
        evc_names_intern(ctx->scratch, &taken, clock.sources.items[i]);
    const evc_constraints old = db->constraints;
    EVC_VEC(evc_clock) kept = {0};
    bool changed = false;
    for (int c = 0; c < old.clocks.count; c++) {
        evc_clock other = old.clocks.items[c];
        const int had = other.sources.count;
        other.sources = sources_left(ctx->scratch, &other, &taken);
        const bool gone =
            strcmp(other.name, clock.name) == 0 || (had > 0 && other.sources.count == 0);
        changed = changed || gone || other.sources.count < had;
        if (!gone)
            EVC_PUSH(ctx->scratch, kept, other);
    }
    if (changed)
        EVC_ZERO(&db->constraints.clocks, 1);
    for (int c = 0; changed && c < kept.count; c++)
        append_clock(db, kept.items[c]);
    append_clock(db, clock);
    return true;
}

evc_pin_setting *evc_edit_pin_setting(evc_db *db, const char *name) {
    const evc_pin_setting blank = {.name = name};
    evc_pin_setting *setting = NULL;
    EVC_EDIT(db, &db->constraints.arena, db->constraints.pins, blank, setting);
    return setting;
}
