#include "report/report.h"

evc_report *evc_report_new(evc_arena *arena, const char *title) {
    evc_report *report = EVC_NEW(arena, evc_report, 1);
    report->title = title;
    report->data = evc_collection_new(arena);
    return report;
}

evc_collection *evc_report_table(evc_report *report, evc_table table) {
    EVC_PUSH(report->data->arena, report->tables, table);
    const evc_value *rows = evc_get(report->data, table.key);
    return rows ? rows->collection : evc_put_dict(report->data, table.key);
}

void evc_report_number(evc_report *report, evc_column column, double value, const char *remark) {
    evc_put_number(report->data, column.key, value);
    EVC_PUSH(report->data->arena, report->summary, (evc_summary_line){column, remark});
}

void evc_report_string(evc_report *report, const char *key, const char *heading,
                       const char *value) {
    evc_put_string(report->data, key, value);
    EVC_PUSH(report->data->arena, report->summary,
             (evc_summary_line){.column = {key, heading, EVC_UNIT_NONE}});
}

void evc_report_count(evc_report *report, const char *key, const char *heading, int count) {
    evc_put_whole(report->data, key, count);
    EVC_PUSH(report->data->arena, report->summary,
             (evc_summary_line){.column = {key, heading, EVC_UNIT_NONE}});
}

const char *evc_table_name(const evc_table *table) {
    return table->inner_key ? table->inner_key : table->key;
}

typedef struct {
    const evc_value *outer, *row;
} source_row;

static const evc_value *cell_of(const evc_value *row, const evc_column *column) {
    return *column->key ? evc_get(row->collection, column->key) : row;
}

static const evc_value *name_cell(evc_arena *arena, const evc_value *row) {
    evc_value *name = EVC_NEW(arena, evc_value, 1);
    *name = (evc_value){.type = EVC_STRING, .string = row->key};
    return name;
}

evc_grid evc_table_grid(const evc_report *report, const evc_table *table) {
    evc_arena *arena = report->data->arena;
    const evc_collection *outer_rows = evc_get(report->data, table->key)->collection;
    EVC_VEC(source_row) sources = {0};
    for (int i = 0; i < outer_rows->values.count; i++) {
        const evc_value *outer = &outer_rows->values.items[i];
        const evc_value *inner =
            table->inner_key ? evc_get(outer->collection, table->inner_key) : NULL;
        for (int j = 0; j < (inner ? inner->collection->values.count : 1); j++)
            EVC_PUSH(arena, sources,
                     (source_row){outer, inner ? &inner->collection->values.items[j] : outer});
    }

    evc_grid grid = {.name_columns = table->inner_key ? 2 : 1};
    EVC_PUSH(arena, grid.columns, (evc_column){.heading = table->name_heading});
    if (table->inner_key)
        EVC_PUSH(arena, grid.columns, (evc_column){.heading = table->inner_heading});
    for (const evc_column *column = table->columns; column->key; column++) {
        bool filled = false;
        for (int r = 0; r < sources.count && !filled; r++)
            filled = cell_of(sources.items[r].row, column);
        if (filled)
            EVC_PUSH(arena, grid.columns, *column);
    }
    for (int r = 0; r < sources.count; r++) {
        const evc_value **cells = EVC_NEW(arena, const evc_value *, grid.columns.count);
        cells[0] = name_cell(arena, sources.items[r].outer);
        cells[grid.name_columns - 1] = name_cell(arena, sources.items[r].row);
        for (int c = grid.name_columns; c < grid.columns.count; c++)
            cells[c] = cell_of(sources.items[r].row, &grid.columns.items[c]);
        EVC_PUSH(arena, grid.rows, cells);
    }
    return grid;
}
