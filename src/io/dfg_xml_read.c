/* Our own graph format in: the <dfg> element of evenclock.xsd. */
#include "io/dfg_formats.h"

typedef struct {
    evc_attributes attributes;
    const xmlNode *node;
} dfg_element;

static const char *get_attribute(evc_ctx *ctx, const evc_attributes *self, const char *name) {
    return evc_xml_attribute(ctx->scratch, ((const dfg_element *)self)->node, name);
}

static dfg_element element_of(const xmlNode *node) {
    return (dfg_element){{get_attribute, evc_xml_line(node)}, node};
}

static int end_of(evc_ctx *ctx, const evc_draft *draft, const xmlNode *edge, const char *end) {
    return evc_names_require(ctx, &draft->operations.names, "operation",
                             evc_xml_attribute(ctx->scratch, edge, end));
}

bool evc_read_dfg_xml(evc_ctx *ctx, xmlNode *root, evc_draft *draft) {
    const dfg_element whole = element_of(root);
    if (!evc_xml_validate(ctx, draft->path, root, EVC_DFG_XML_VERSION) ||
        !evc_draft_graph(ctx, draft, &whole.attributes))
        return false;
    draft->name = evc_xml_attribute(ctx->scratch, root, "name");
    EVC_EACH_CHILD(root, "operation", node) {
        const dfg_element operation = element_of(node);
        if (!evc_draft_node(ctx, draft, evc_xml_attribute(ctx->scratch, node, "name"),
                            &operation.attributes))
            return false;
    }
    EVC_EACH_CHILD(root, "edge", node) {
        const dfg_element edge = element_of(node);
        const int from = end_of(ctx, draft, node, "from");
        const int to = end_of(ctx, draft, node, "to");
        if (from == EVC_NONE || to == EVC_NONE)
            return evc_fail_at(ctx, draft->path, edge.attributes.line);
        if (!evc_draft_link(ctx, draft, from, to, &edge.attributes))
            return false;
    }
    return true;
}
