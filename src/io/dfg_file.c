#include "base/quantity.h"
#include "db/graph.h"
#include "io/dfg_formats.h"

#include <limits.h>

const char *const evc_dfg_format_names[] = {"dot", "graphml", "xml", NULL};

static bool optional_integer(evc_ctx *ctx, const evc_draft *draft, const evc_attributes *element,
                             const char *name, int least, int most, int *value) {
    const char *text = element->get(ctx, element, name);
    if (!text || evc_parse_integer(ctx, text, least, most, value))
        return true;
    evc_prefix_error(ctx, name);
    ctx->error.id = EVC_MSG_CONTENT;
    return evc_fail_at(ctx, draft->path, element->line);
}

bool evc_draft_graph(evc_ctx *ctx, evc_draft *draft, const evc_attributes *graph) {
    return optional_integer(ctx, draft, graph, "steps", 1, EVC_MAX_STEPS, &draft->steps);
}

bool evc_draft_node(evc_ctx *ctx, evc_draft *draft, const char *name, const evc_attributes *node) {
    static const char *const type_attributes[] = {"type", "opcode", "op", "uses_resource", "label"};
    evc_draft_operation operation = {.name = name,
                                     .module = node->get(ctx, node, "module"),
                                     .module_type = node->get(ctx, node, "module_type"),
                                     .line = node->line};
    for (int i = 0; i < EVC_COUNT(type_attributes) && !operation.type; i++)
        operation.type = node->get(ctx, node, type_attributes[i]);
    if (!operation.type)
        return evc_fail_in(ctx, draft->path, node->line, EVC_MSG_CONTENT,
                           "node %s has no operation type; give it a type, opcode, op or label",
                           name);
    if (!evc_names_admit(ctx, &draft->operations.names, "operation", name))
        return evc_fail_at(ctx, draft->path, node->line);
    if (!optional_integer(ctx, draft, node, "step", 1, EVC_MAX_STEPS, &operation.step))
        return false;
    EVC_TABLE_ADD(ctx->scratch, draft->operations, operation);
    return true;
}

bool evc_draft_link(evc_ctx *ctx, evc_draft *draft, int from, int to, const evc_attributes *edge) {
    evc_draft_edge link = {.from = from, .to = to, .line = edge->line};
    if (!optional_integer(ctx, draft, edge, "distance", 0, INT_MAX, &link.distance))
        return false;
    EVC_PUSH(ctx->scratch, draft->edges, link);
    return true;
}

evc_attribute_list evc_draft_attributes(evc_arena *arena, const evc_draft_operation *operation) {
    evc_attribute_list list = {0};
    EVC_PUSH(arena, list, (evc_attribute){"type", operation->type});
    if (operation->step > 0)
        EVC_PUSH(arena, list, (evc_attribute){"step", evc_format(arena, "%d", operation->step)});
    if (operation->module)
        EVC_PUSH(arena, list, (evc_attribute){"module", operation->module});
    if (operation->module_type)
        EVC_PUSH(arena, list, (evc_attribute){"module_type", operation->module_type});
    return list;
}

static bool read_xml_graph(evc_ctx *ctx, const evc_source *source, evc_draft *draft) {
    xmlNode *root = evc_xml_parse(ctx, source);
    if (!root)
        return false;
    if (evc_xml_is(root, "graphml"))
        return evc_read_graphml(ctx, root, draft);
    if (evc_xml_is(root, "dfg"))
        return evc_read_dfg_xml(ctx, root, draft);
    evc_set_error(ctx, EVC_MSG_CONTENT, "<%s> is not a graph: expected <graphml> or <dfg>%s",
                  evc_xml_name(root),
                  evc_xml_is(root, "evenclock") ? "; open a database with read_db" : "");
    return evc_fail_at(ctx, source->path, evc_xml_line(root));
}

bool evc_read_dfg_file(evc_ctx *ctx, const char *path, evc_draft *draft) {
    evc_source source;
    if (!evc_read_source(ctx, path, &source))
        return false;
    *draft = (evc_draft){.path = path};
    const bool is_xml = source.text[strspn(source.text, " \t\n")] == '<';
    if (!(is_xml ? read_xml_graph(ctx, &source, draft) : evc_read_dot(ctx, &source, draft)))
        return false;
    return draft->operations.count > 0 ||
           evc_fail(ctx, EVC_MSG_CONTENT, "%s: the file holds no operations", path);
}

evc_dfg_format evc_dfg_format_of(const char *path) {
    if (evc_ends_with(path, ".graphml"))
        return EVC_DFG_GRAPHML;
    return evc_ends_with(path, ".xml") ? EVC_DFG_XML : EVC_DFG_DOT;
}

static evc_draft draft_of(evc_arena *arena, const evc_db *db, const char *path) {
    const evc_graph *graph = &db->graph;
    evc_draft draft = {.path = path, .name = graph->name, .steps = graph->fixed_steps};
    for (int op = 0; op < graph->operations.count; op++) {
        const evc_operation *operation = &graph->operations.items[op];
        evc_draft_operation entry = {
            .name = operation->name, .type = operation->type, .step = operation->step};
        if (operation->module != EVC_NONE) {
            const evc_module *module = &db->modules.items[operation->module];
            const char *type = db->setup.types.items[module->type].name;
            entry.module = module->name;
            entry.module_type = strcmp(type, operation->type) != 0 ? type : NULL;
        }
        EVC_PUSH(arena, draft.operations, entry);
    }
    for (int e = 0; e < graph->edges.count; e++) {
        const evc_edge *edge = &graph->edges.items[e];
        EVC_PUSH(arena, draft.edges, (evc_draft_edge){edge->from, edge->to, edge->distance, 0});
    }
    return draft;
}

bool evc_write_dfg_file(evc_ctx *ctx, const evc_db *db, const char *path, evc_dfg_format format) {
    const evc_draft draft = draft_of(ctx->scratch, db, path);
    if (format == EVC_DFG_DOT)
        return evc_write_dot(ctx, &draft);
    return format == EVC_DFG_XML ? evc_write_dfg_xml(ctx, &draft) : evc_write_graphml(ctx, &draft);
}
