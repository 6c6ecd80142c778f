#include "io/csv.h"
#include "report/report.h"

static void add_cell(evc_text *out, const evc_value *value) {
    const char *text = evc_value_text(out->arena, value);
    if (value->type == EVC_STRING || evc_is_collection(value))
        evc_add_csv_text(out, text);
    else
        evc_text_add(out, text);
}

static void add_table(evc_text *out, const evc_grid *grid) {
    for (int c = 0; c < grid->columns.count; c++) {
        const evc_column *column = &grid->columns.items[c];
        evc_text_add(out, c ? "," : "");
        evc_add_csv_text(out, column->key && *column->key
                                  ? column->key
                                  : evc_lowercase(out->arena, column->heading));
    }
    for (int r = 0; r < grid->rows.count; r++) {
        for (int c = 0; c < grid->columns.count; c++) {
            evc_text_add(out, c ? "," : "\n");
            if (grid->rows.items[r][c])
                add_cell(out, grid->rows.items[r][c]);
        }
    }
    evc_text_add(out, "\n");
}

/* A line for each value below this one; a list has a line for each item. */
static void add_lines(evc_text *out, const char *table, const char *row, const char *column,
                      const evc_value *value) {
    if (!evc_is_collection(value)) {
        const char *const names[] = {table, row, column};
        for (int i = 0; i < EVC_COUNT(names); i++) {
            evc_add_csv_text(out, names[i]);
            evc_text_add(out, ",");
        }
        add_cell(out, value);
        evc_text_add(out, "\n");
        return;
    }
    for (int i = 0; i < value->collection->values.count; i++) {
        const evc_value *member = &value->collection->values.items[i];
        const char *path = column;
        if (member->key)
            path = *column ? evc_format(out->arena, "%s/%s", column, member->key) : member->key;
        add_lines(out, table, row, path, member);
    }
}

void evc_render_csv(evc_text *out, const evc_report *report, const evc_table *only) {
    if (only) {
        const evc_grid grid = evc_table_grid(report, only);
        add_table(out, &grid);
        return;
    }
    evc_text_add(out, "table,row,column,value\n");
    for (int i = 0; i < report->data->values.count; i++) {
        const evc_value *top = &report->data->values.items[i];
        if (top->type != EVC_DICT) {
            add_lines(out, "", "", top->key, top);
            continue;
        }
        for (int r = 0; r < top->collection->values.count; r++)
            add_lines(out, top->key, top->collection->values.items[r].key, "",
                      &top->collection->values.items[r]);
    }
}
