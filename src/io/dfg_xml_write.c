/* Our own graph format out: the <dfg> element of evenclock.xsd. */
#include "io/dfg_formats.h"

bool evc_write_dfg_xml(evc_ctx *ctx, const evc_draft *draft) {
    const evc_xml_writer out = evc_xml_begin(ctx, "dfg");
    evc_xml_number(&out, "version", EVC_DFG_XML_VERSION);
    evc_xml_string(&out, "name", draft->name);
    if (draft->steps > 0)
        evc_xml_number(&out, "steps", draft->steps);
    for (int op = 0; op < draft->operations.count; op++) {
        const evc_draft_operation *operation = &draft->operations.items[op];
        const evc_attribute_list list = evc_draft_attributes(ctx->scratch, operation);
        evc_xml_open(&out, "operation");
        evc_xml_string(&out, "name", operation->name);
        for (int i = 0; i < list.count; i++)
            evc_xml_string(&out, list.items[i].name, list.items[i].value);
        evc_xml_close(&out);
    }
    for (int e = 0; e < draft->edges.count; e++) {
        const evc_draft_edge *edge = &draft->edges.items[e];
        evc_xml_open(&out, "edge");
        evc_xml_string(&out, "from", draft->operations.items[edge->from].name);
        evc_xml_string(&out, "to", draft->operations.items[edge->to].name);
        if (edge->distance > 0)
            evc_xml_number(&out, "distance", edge->distance);
        evc_xml_close(&out);
    }
    return evc_xml_save(&out, draft->path, EVC_XML_OWN);
}
