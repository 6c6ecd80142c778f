#include "hls/load.h"

#include "db/graph.h"
#include "db/modules.h"
#include "db/stage.h"
#include "hls/edit.h"
#include "hls/types.h"
#include "io/dfg_file.h"

static bool clear_old_graph(evc_ctx *ctx, evc_db *db) {
    if (!evc_drop_results(ctx, db, EVC_DROP_SCHEDULE, EVC_WITH_NOTE))
        return false;
    db->graph = (evc_graph){0};
    bool *keep = EVC_NEW(ctx->scratch, bool, db->modules.count);
    for (int m = 0; m < db->modules.count; m++)
        keep[m] = !db->modules.items[m].derived;
    return evc_keep_modules(ctx, db, keep);
}

static bool executes_all_bound(evc_ctx *ctx, const evc_draft *draft, const char *module,
                               const evc_module_type *type) {
    for (int op = 0; op < draft->operations.count; op++) {
        const evc_draft_operation *operation = &draft->operations.items[op];
        if (operation->module && strcmp(operation->module, module) == 0 &&
            !evc_type_executes(type, evc_type_name(ctx->scratch, operation->type)))
            return false;
    }
    return true;
}

/* The type that the file names, else the operation's own, else an ALU that suits the module. */
static int type_of_new_module(evc_ctx *ctx, evc_db *db, const evc_draft *draft,
                              const evc_draft_operation *first) {
    const char *own = evc_type_name(ctx->scratch, first->type);
    if (first->module_type) {
        const char *name = evc_type_name(ctx->scratch, first->module_type);
        if (strcmp(name, own) == 0 || evc_names_find(&db->setup.types.names, name) != EVC_NONE)
            return evc_type_named(ctx, db, name);
        evc_set_error(ctx, EVC_MSG_NOT_FOUND,
                      "there is no module type \"%s\"; run define_module_type first", name);
        return EVC_NONE;
    }
    const int preferred = evc_type_executing(ctx, db, own);
    if (preferred == EVC_NONE)
        return EVC_NONE;
    const evc_module_type *types = db->setup.types.items;
    int alu = EVC_NONE;
    for (int t = db->setup.types.count - 1; t >= 0; t--)
        if (types[t].operations.count > 1 &&
            executes_all_bound(ctx, draft, first->module, &types[t]))
            alu = t;
    const bool suits =
        alu == EVC_NONE || executes_all_bound(ctx, draft, first->module, &types[preferred]);
    return suits ? preferred : alu;
}

static bool add_operation(evc_ctx *ctx, evc_db *db, const evc_draft *draft,
                          const evc_draft_operation *given) {
    evc_operation operation = {.name = given->name,
                               .type = evc_type_name(ctx->scratch, given->type),
                               .step = given->step,
                               .module = EVC_NONE};
    if (given->module) {
        operation.module = evc_names_find(&db->modules.names, given->module);
        if (operation.module == EVC_NONE) {
            const evc_module module = {.name = given->module,
                                       .type = type_of_new_module(ctx, db, draft, given),
                                       .derived = true};
            if (module.type == EVC_NONE ||
                (operation.module = evc_add_module(ctx, db, module)) == EVC_NONE)
                return false;
        }
    }
    if (!evc_settle_latency(ctx, db, &operation))
        return false;
    evc_add_operation(db, operation);
    return true;
}

typedef enum { UNSEEN, ON_PATH, FINISHED } visit;

static void mark_back_edges_from(evc_graph *graph, int root, visit *state, int *next_edge,
                                 int *path) {
    int depth = 0;
    path[depth++] = root;
    state[root] = ON_PATH;
    while (depth > 0) {
        const int op = path[depth - 1];
        if (next_edge[op] == EVC_NONE) {
            state[path[--depth]] = FINISHED;
            continue;
        }
        evc_edge *edge = &graph->edges.items[next_edge[op]];
        next_edge[op] = evc_next_dependency(graph, next_edge[op]);
        if (state[edge->to] == ON_PATH) {
            edge->distance = 1;
        } else if (state[edge->to] == UNSEEN) {
            state[edge->to] = ON_PATH;
            path[depth++] = edge->to;
        }
    }
}

/* A loop is entered at its phi, or else at its first operation in the file; never from a constant,
 * which may feed any point of it. */
static void mark_back_edges(evc_arena *arena, evc_graph *graph) {
    const int count = graph->operations.count;
    visit *state = EVC_NEW(arena, visit, count);
    int *path = EVC_NEW(arena, int, count);
    int *next_edge = EVC_NEW(arena, int, count);
    for (int op = 0; op < count; op++)
        next_edge[op] = evc_first_dependency(graph, op);
    enum { PHIS, WORKERS, THE_REST, PASSES };
    for (int pass = PHIS; pass < PASSES; pass++) {
        for (int op = 0; op < count; op++) {
            const evc_operation *operation = &graph->operations.items[op];
            const bool due = strcmp(operation->type, "phi") == 0 || pass == THE_REST ||
                             (pass == WORKERS && operation->latency > 0);
            if (due && state[op] == UNSEEN)
                mark_back_edges_from(graph, op, state, next_edge, path);
        }
    }
}

static bool check_graph(evc_ctx *ctx, const evc_db *db, const evc_draft *draft) {
    int culprit = 0;
    if (!evc_topological_order(ctx, &db->graph, &culprit)) {
        const evc_draft_edge *edge = &draft->edges.items[culprit];
        return evc_fail_at(ctx, draft->path,
                           edge->line ? edge->line : draft->operations.items[edge->to].line);
    }
    if (!evc_check_schedule(ctx, &db->graph, &culprit) || !evc_check_binding(ctx, db, &culprit))
        return evc_fail_at(ctx, draft->path, draft->operations.items[culprit].line);
    const int unscheduled = evc_first_unscheduled(&db->graph);
    if (unscheduled != EVC_NONE && evc_operations_by_step(ctx->scratch, &db->graph).count > 0)
        evc_say(ctx, EVC_MSG_PARTIAL,
                "%s gives some operations a step but not %s; schedule_dfg will choose every step",
                draft->path, db->graph.operations.items[unscheduled].name);
    return true;
}

bool evc_load_dfg(evc_ctx *ctx, evc_db *db, const char *path) {
    evc_draft draft;
    if (!evc_read_dfg_file(ctx, path, &draft) || !clear_old_graph(ctx, db))
        return false;
    evc_graph *graph = &db->graph;
    if (draft.name && evc_check_name(ctx, "graph", draft.name))
        graph->name = evc_strdup(evc_db_arena(db, &graph->arena), draft.name);
    graph->fixed_steps = draft.steps;
    for (int op = 0; op < draft.operations.count; op++)
        if (!add_operation(ctx, db, &draft, &draft.operations.items[op]))
            return evc_fail_at(ctx, path, draft.operations.items[op].line);
    for (int e = 0; e < draft.edges.count; e++)
        evc_add_edge(db, draft.edges.items[e].from, draft.edges.items[e].to,
                     draft.edges.items[e].distance);
    if (draft.cycles_are_loops)
        mark_back_edges(ctx->scratch, graph);
    return check_graph(ctx, db, &draft);
}
