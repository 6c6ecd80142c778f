#include "milp/solve.h"

#include "base/interrupt.h"
#include "milp/protocol.h"
#include "milp/worker_process.h"

#include <float.h>
#include <math.h>
#include <unistd.h>

/* CBC overruns its time limit. It is asked to stop this much early, and killed this much late. */
static const double early_seconds = 0.05;
static const double late_seconds = 0.15;

static void append(evc_text *message, const void *items, int count, size_t size) {
    evc_text_bytes(message, items, (size_t)count * size);
}

/* CBC's tolerances are absolute, so it is shown an objective of a known size. */
static double objective_scale(const evc_milp *model, double step) {
    double largest = 0;
    for (int v = 0; v < model->variables.count; v++)
        largest = fmax(largest, fabs(model->variables.items[v].cost));
    if (step > 0)
        return 1 / step;
    return largest > 0 ? 1e4 / largest : 1;
}

static evc_text encode(evc_arena *arena, const evc_milp *model, double scale,
                       evc_wire_request request) {
    request.columns = model->variables.count;
    request.rows = model->rows.count;
    request.entries = model->first_open_term;
    evc_wire_column *columns = EVC_NEW(arena, evc_wire_column, request.columns);
    for (int t = 0; t < request.entries; t++)
        columns[model->terms.items[t].variable].entries++;
    int *next_entry = EVC_NEW(arena, int, request.columns + 1);
    for (int v = 0; v < request.columns; v++) {
        const evc_variable *variable = &model->variables.items[v];
        columns[v] = (evc_wire_column){variable->lower, fmin(variable->upper, DBL_MAX),
                                       scale * variable->cost, variable->domain == EVC_INTEGER,
                                       columns[v].entries};
        next_entry[v + 1] = next_entry[v] + columns[v].entries;
    }
    int *row_of = EVC_NEW(arena, int, request.entries);
    double *coefficients = EVC_NEW(arena, double, request.entries);
    double *lower = EVC_NEW(arena, double, request.rows);
    double *upper = EVC_NEW(arena, double, request.rows);
    for (int r = 0; r < request.rows; r++) {
        const evc_row *row = &model->rows.items[r];
        lower[r] = row->sense == EVC_AT_MOST ? -DBL_MAX : row->limit;
        upper[r] = row->sense == EVC_AT_LEAST ? DBL_MAX : row->limit;
        for (int t = row->first_term; t < row->end_term; t++) {
            const int entry = next_entry[model->terms.items[t].variable]++;
            row_of[entry] = r;
            coefficients[entry] = model->terms.items[t].coefficient;
        }
    }
    evc_text message = evc_text_new(arena);
    append(&message, &request, 1, sizeof request);
    append(&message, columns, request.columns, sizeof *columns);
    append(&message, row_of, request.entries, sizeof *row_of);
    append(&message, coefficients, request.entries, sizeof *coefficients);
    append(&message, lower, request.rows, sizeof *lower);
    append(&message, upper, request.rows, sizeof *upper);
    return message;
}

static bool satisfies_rows(const evc_milp *model, const double *values) {
    for (int r = 0; r < model->rows.count; r++) {
        const evc_row *row = &model->rows.items[r];
        double excess = -row->limit;
        double size = 1;
        for (int t = row->first_term; t < row->end_term; t++) {
            excess += model->terms.items[t].coefficient * values[model->terms.items[t].variable];
            size += fabs(model->terms.items[t].coefficient);
        }
        const double slack = 1e-5 * size;
        if (isnan(excess) || (row->sense != EVC_AT_LEAST && excess > slack) ||
            (row->sense != EVC_AT_MOST && excess < -slack))
            return false;
    }
    return true;
}

static evc_milp_result decode(evc_arena *arena, const evc_milp *model, const evc_text *message,
                              double scale, double cutoff) {
    const evc_milp_result fault = {.status = EVC_MILP_FAULT, .bound = -INFINITY};
    const int count = model->variables.count;
    evc_wire_reply reply;
    if (message->length < sizeof reply)
        return fault;
    memcpy(&reply, message->bytes, sizeof reply);
    if (message->length != sizeof reply + (reply.has_solution ? (size_t)count * sizeof(double) : 0))
        return fault;
    evc_milp_result result = {
        .status = reply.finished ? EVC_MILP_INFEASIBLE : EVC_MILP_UNKNOWN,
        .bound = fmin(cutoff, reply.finished ? INFINITY : reply.bound / scale + model->constant)};
    if (!reply.has_solution)
        return result;

    double *values = EVC_CLONE(arena, double, message->bytes + sizeof reply, count);
    result.objective = model->constant;
    for (int v = 0; v < count; v++) {
        const evc_variable *variable = &model->variables.items[v];
        const double value = variable->domain == EVC_INTEGER ? round(values[v]) : values[v];
        values[v] = fmax(variable->lower, fmin(variable->upper, value));
        result.objective += variable->cost * values[v];
    }
    result.values = values;
    result.status = reply.finished ? EVC_MILP_OPTIMAL : EVC_MILP_FEASIBLE;
    result.bound = fmin(result.bound, result.objective);
    return satisfies_rows(model, values) ? result : fault;
}

bool evc_milp_solve(evc_ctx *ctx, const evc_milp *model, evc_milp_limits limits,
                    evc_milp_result *result) {
    *result = (evc_milp_result){.status = EVC_MILP_UNKNOWN, .bound = -INFINITY};
    const double left = limits.deadline - evc_now();
    if (left <= 0 || evc_interrupted(ctx))
        return true;
    const double scale = objective_scale(model, limits.step);
    const evc_wire_request request = {.version = EVC_WIRE_VERSION,
                                      .seconds = fmax(left / 2, left - early_seconds),
                                      .cutoff = scale * (limits.cutoff - model->constant),
                                      .step = scale * limits.step,
                                      .max_nodes = limits.max_nodes,
                                      .lean = limits.lean,
                                      .parent = getpid()};
    const evc_text message = encode(ctx->scratch, model, scale, request);
    evc_text reply = evc_text_new(ctx->scratch);
    evc_worker_end end = EVC_WORKER_STOPPED;
    if (!evc_run_worker(ctx, &message, limits.deadline + late_seconds, &reply, &end))
        return false;
    if (end == EVC_WORKER_ANSWERED)
        *result = decode(ctx->scratch, model, &reply, scale, limits.cutoff);
    else if (end == EVC_WORKER_CRASHED)
        result->status = EVC_MILP_FAULT;
    return true;
}
