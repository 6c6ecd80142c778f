/* The readers and writers behind dfg_file.h, and what they share. */
#ifndef EVC_IO_DFG_FORMATS_H
#define EVC_IO_DFG_FORMATS_H

#include "io/dfg_file.h"
#include "io/xml.h"

/* An element of a file whose attributes can be asked for by name. */
typedef struct evc_attributes evc_attributes;
struct evc_attributes {
    /* Trimmed; NULL if absent or empty. */
    const char *(*get)(evc_ctx *ctx, const evc_attributes *self, const char *name);
    int line;
};

/* These read the attributes that all formats share. Their errors carry file and line. */
bool evc_draft_graph(evc_ctx *ctx, evc_draft *draft, const evc_attributes *graph);
bool evc_draft_node(evc_ctx *ctx, evc_draft *draft, const char *name, const evc_attributes *node);
bool evc_draft_link(evc_ctx *ctx, evc_draft *draft, int from, int to, const evc_attributes *edge);

typedef struct {
    const char *name, *value;
} evc_attribute;
typedef EVC_VEC(evc_attribute) evc_attribute_list;
/* What there is to write of an operation besides its name. */
evc_attribute_list evc_draft_attributes(evc_arena *arena, const evc_draft_operation *operation);

bool evc_read_dot(evc_ctx *ctx, const evc_source *source, evc_draft *draft);
bool evc_read_graphml(evc_ctx *ctx, xmlNode *root, evc_draft *draft);
bool evc_read_dfg_xml(evc_ctx *ctx, xmlNode *root, evc_draft *draft);

bool evc_write_dot(evc_ctx *ctx, const evc_draft *draft);
bool evc_write_graphml(evc_ctx *ctx, const evc_draft *draft);
bool evc_write_dfg_xml(evc_ctx *ctx, const evc_draft *draft);

enum { EVC_DFG_XML_VERSION = 1 };

#endif
