#include "report/report.h"

static void add_string(evc_text *out, const char *string) {
    evc_text_add(out, "\"");
    for (; *string; string++) {
        if ((unsigned char)*string < ' ')
            evc_text_printf(out, "\\u%04x", (unsigned)*string);
        else if (*string == '"' || *string == '\\')
            evc_text_printf(out, "\\%c", *string);
        else
            evc_text_bytes(out, string, 1);
    }
    evc_text_add(out, "\"");
}

static void add_value(evc_text *out, const evc_value *value, int depth);

static void start_line(evc_text *out, int depth) {
    evc_text_add(out, "\n");
    evc_text_repeat(out, ' ', 2 * depth);
}

/* A collection stays on one line unless it holds a dict, so a table has a line for each row. */
static void add_collection(evc_text *out, const evc_collection *collection, bool is_dict,
                           int depth) {
    bool multiline = depth == 0;
    for (int i = 0; i < collection->values.count; i++)
        multiline = multiline || collection->values.items[i].type == EVC_DICT;
    evc_text_add(out, is_dict ? "{" : "[");
    for (int i = 0; i < collection->values.count; i++) {
        if (i > 0)
            evc_text_add(out, multiline ? "," : ", ");
        if (multiline)
            start_line(out, depth + 1);
        if (is_dict) {
            add_string(out, collection->values.items[i].key);
            evc_text_add(out, ": ");
        }
        add_value(out, &collection->values.items[i], depth + 1);
    }
    if (multiline)
        start_line(out, depth);
    evc_text_add(out, is_dict ? "}" : "]");
}

static void add_value(evc_text *out, const evc_value *value, int depth) {
    if (evc_is_collection(value))
        add_collection(out, value->collection, value->type == EVC_DICT, depth);
    else if (value->type == EVC_STRING)
        add_string(out, value->string);
    else if (value->type == EVC_BOOLEAN)
        evc_text_add(out, value->number != 0 ? "true" : "false");
    else
        evc_text_add(out, evc_value_text(out->arena, value));
}

void evc_render_json(evc_text *out, const evc_collection *dict) {
    add_collection(out, dict, true, 0);
    evc_text_add(out, "\n");
}
