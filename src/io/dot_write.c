/* DOT out. */
#include "base/output.h"
#include "io/dfg_formats.h"

/* DOT's only escape is \", so an odd run of backslashes cannot come before a quote or the end. */
static bool fits_in_quotes(const char *string) {
    for (int run = 0;; string++) {
        if ((*string == '"' || *string == '\0') && run % 2)
            return false;
        if (*string == '\0')
            return true;
        run = *string == '\\' ? run + 1 : 0;
    }
}

static bool add_quoted(evc_ctx *ctx, evc_text *out, const char *before, const char *string) {
    if (!fits_in_quotes(string))
        return evc_fail(ctx, EVC_MSG_WRITE,
                        "DOT cannot hold the backslash in the name %s; use -format xml", string);
    evc_text_printf(out, "%s\"", before);
    for (; *string; string++) {
        if (*string == '"')
            evc_text_add(out, "\\");
        evc_text_bytes(out, string, 1);
    }
    evc_text_add(out, "\"");
    return true;
}

static bool add_operation(evc_ctx *ctx, evc_text *out, const evc_draft_operation *operation) {
    if (!add_quoted(ctx, out, "  ", operation->name))
        return false;
    const evc_attribute_list list = evc_draft_attributes(ctx->scratch, operation);
    for (int i = 0; i < list.count; i++) {
        const char *before = evc_format(ctx->scratch, "%s%s=", i ? ", " : " [", list.items[i].name);
        if (!add_quoted(ctx, out, before, list.items[i].value))
            return false;
    }
    evc_text_add(out, "];\n");
    return true;
}

bool evc_write_dot(evc_ctx *ctx, const evc_draft *draft) {
    evc_text out = evc_text_new(ctx->scratch);
    evc_text_add(&out, "digraph");
    if (draft->name && !add_quoted(ctx, &out, " ", draft->name))
        return false;
    evc_text_add(&out, " {\n");
    if (draft->steps > 0)
        evc_text_printf(&out, "  steps=%d;\n", draft->steps);
    for (int op = 0; op < draft->operations.count; op++)
        if (!add_operation(ctx, &out, &draft->operations.items[op]))
            return false;
    for (int e = 0; e < draft->edges.count; e++) {
        const evc_draft_edge *edge = &draft->edges.items[e];
        if (!add_quoted(ctx, &out, "  ", draft->operations.items[edge->from].name) ||
            !add_quoted(ctx, &out, " -> ", draft->operations.items[edge->to].name))
            return false;
        if (edge->distance > 0)
            evc_text_printf(&out, " [distance=%d]", edge->distance);
        evc_text_add(&out, ";\n");
    }
    evc_text_add(&out, "}\n");
    return evc_write_file(ctx, draft->path, out.bytes, out.length);
}
