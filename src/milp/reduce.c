#include "milp/reduce.h"

#include <math.h>

static const double tolerance = 1e-7;
enum { PASSES = 3 };

typedef struct {
    const evc_milp *model;
    evc_variable *variables; /* with tightened bounds */
    bool *dropped;           /* by row */
} reducer;

static bool is_fixed(const evc_variable *variable) {
    return variable->lower >= variable->upper;
}

static void tighten(evc_variable *variable, bool from_above, double value) {
    const bool whole = variable->domain == EVC_INTEGER;
    if (from_above)
        variable->upper = fmin(variable->upper, whole ? floor(value + tolerance) : value);
    else
        variable->lower = fmax(variable->lower, whole ? ceil(value - tolerance) : value);
}

/* Drops a row that cannot be broken, or turns one with a single free variable into a bound.
 * Returns false if it cannot be met. */
static bool examine_row(const reducer *r, int index) {
    const evc_row *row = &r->model->rows.items[index];
    double room = row->limit;
    double least = 0;
    double most = 0;
    int free_count = 0;
    evc_term last = {0};
    for (int t = row->first_term; t < row->end_term; t++) {
        const evc_term term = r->model->terms.items[t];
        const evc_variable *variable = &r->variables[term.variable];
        if (is_fixed(variable) || term.coefficient == 0) {
            room -= term.coefficient * variable->lower;
            continue;
        }
        least += term.coefficient * (term.coefficient > 0 ? variable->lower : variable->upper);
        most += term.coefficient * (term.coefficient > 0 ? variable->upper : variable->lower);
        free_count++;
        last = term;
    }
    const bool has_top = row->sense != EVC_AT_LEAST;
    const bool has_floor = row->sense != EVC_AT_MOST;
    if ((has_top && least > room + tolerance) || (has_floor && most < room - tolerance))
        return false;
    r->dropped[index] = free_count == 1 || ((!has_top || most <= room + tolerance) &&
                                            (!has_floor || least >= room - tolerance));
    if (free_count != 1)
        return true;
    evc_variable *variable = &r->variables[last.variable];
    if (has_top)
        tighten(variable, last.coefficient > 0, room / last.coefficient);
    if (has_floor)
        tighten(variable, last.coefficient < 0, room / last.coefficient);
    return variable->lower <= variable->upper + tolerance;
}

/* Returns the smaller model, and by variable its index there or EVC_NONE. */
static evc_milp *rebuild(evc_arena *arena, const reducer *r, int *index) {
    const evc_milp *model = r->model;
    evc_milp *small = evc_milp_new(arena);
    for (int v = 0; v < model->variables.count; v++) {
        const evc_variable *old = &r->variables[v];
        index[v] = is_fixed(old)
                       ? EVC_NONE
                       : evc_milp_variable(small, old->label, old->domain, old->lower, old->upper);
    }
    for (int i = 0; i < model->rows.count; i++) {
        const evc_row *row = &model->rows.items[i];
        double room = row->limit;
        for (int t = row->first_term; !r->dropped[i] && t < row->end_term; t++) {
            const evc_term term = model->terms.items[t];
            evc_milp_term(small, term.coefficient, index[term.variable]);
            room -= index[term.variable] == EVC_NONE
                        ? term.coefficient * r->variables[term.variable].lower
                        : 0;
        }
        if (!r->dropped[i])
            evc_milp_row(small, row->family, row->sense, room);
    }
    double constant = model->constant;
    for (int v = 0; v < model->variables.count; v++) {
        evc_milp_term(small, r->variables[v].cost, index[v]);
        constant += index[v] == EVC_NONE ? r->variables[v].cost * r->variables[v].lower : 0;
    }
    evc_milp_minimize(small, constant);
    return small;
}

bool evc_milp_solve_reduced(evc_ctx *ctx, const evc_milp *model, evc_milp_limits limits,
                            evc_milp_result *result) {
    const int count = model->variables.count;
    const reducer r = {model, EVC_CLONE(ctx->scratch, evc_variable, model->variables.items, count),
                       EVC_NEW(ctx->scratch, bool, model->rows.count)};
    for (int pass = 0; pass < PASSES; pass++) {
        for (int i = 0; i < model->rows.count; i++) {
            if (!r.dropped[i] && !examine_row(&r, i)) {
                *result = (evc_milp_result){.status = EVC_MILP_INFEASIBLE, .bound = INFINITY};
                return true;
            }
        }
    }
    int *index = EVC_NEW(ctx->scratch, int, count);
    const evc_milp *small = rebuild(ctx->scratch, &r, index);
    if (!evc_milp_solve(ctx, small->rows.count > 0 ? small : model, limits, result))
        return false;
    if (!result->values || small->rows.count == 0)
        return true;
    double *values = EVC_NEW(ctx->scratch, double, count);
    for (int v = 0; v < count; v++)
        values[v] = index[v] == EVC_NONE ? r.variables[v].lower : result->values[index[v]];
    result->values = values;
    return true;
}
