#include "noise/cell_table.h"

static bool is_known(const evc_cell *cell, const evc_logic *logic) {
    for (int i = 0; logic && i < logic->inputs.count; i++) {
        const int pin = logic->inputs.items[i];
        if (pin == EVC_HIDDEN_STATE || (pin >= 0 && cell->pins.items[pin].direction != EVC_INPUT))
            return false;
    }
    return logic;
}

static bool holds(const evc_cell_table *table, const evc_logic *logic, unsigned row) {
    evc_word values[EVC_MAX_LOGIC_INPUTS] = {0};
    for (int i = 0; logic && i < logic->inputs.count; i++) {
        const int pin = logic->inputs.items[i];
        int position = 0;
        while (position < table->inputs && table->input_pins[position] != pin)
            position++;
        values[i] = (row >> position & 1U) != (pin == EVC_STORED_INVERSE);
    }
    return logic && (evc_logic_evaluate(logic, values) & 1U);
}

/* Libraries seldom give a clock gate's function, so it goes by its pins' roles. */
static uint16_t gate_row(const evc_cell *cell, const evc_cell_table *table, unsigned row) {
    bool clock = false;
    bool enabled = false;
    for (int i = 0; i < table->inputs; i++) {
        const evc_gating_role role = cell->pins.items[table->input_pins[i]].gating;
        clock = clock || (role == EVC_GATING_CLOCK && row >> i & 1U);
        enabled = enabled || (role > EVC_GATING_CLOCK && row >> i & 1U);
    }
    const bool parked = cell->gate_parks == EVC_HIGH;
    const bool output = row >> table->inputs & 1U ? clock : parked;
    return (uint16_t)((output ? (1U << table->outputs) - 1 : 0) |
                      (clock == parked ? EVC_ROW_CLOCK : 0U) | (enabled ? EVC_ROW_DATA : 0U));
}

static uint16_t logic_row(const evc_cell *cell, const evc_cell_table *table, unsigned row) {
    const evc_storage *s = &cell->storage;
    unsigned bits = (holds(table, s->clock, row) ? EVC_ROW_CLOCK : 0U) |
                    (holds(table, s->data, row) ? EVC_ROW_DATA : 0U) |
                    (holds(table, s->clear, row) ? EVC_ROW_CLEAR : 0U) |
                    (holds(table, s->preset, row) ? EVC_ROW_PRESET : 0U);
    for (int o = 0; o < table->outputs; o++) {
        const evc_cell_pin *pin = &cell->pins.items[table->output_pins[o]];
        bits |= (unsigned)holds(table, pin->function, row) << o |
                (unsigned)holds(table, pin->three_state, row) << (EVC_MAX_TABLE_OUTPUTS + o);
    }
    return (uint16_t)bits;
}

const evc_cell_table *evc_tabulate_cell(evc_arena *arena, const evc_cell *cell) {
    const bool is_gate = cell->gate_parks != EVC_UNKNOWN;
    evc_cell_table table = {.storage = is_gate ? EVC_LATCH : cell->storage.kind,
                            .is_register = !is_gate && cell->storage.kind};
    for (int p = 0; p < cell->pins.count; p++) {
        const evc_cell_pin *pin = &cell->pins.items[p];
        if (pin->direction == EVC_INPUT
                ? table.inputs == EVC_MAX_TABLE_INPUTS
                : pin->direction == EVC_OUTPUT && (table.outputs == EVC_MAX_TABLE_OUTPUTS ||
                                                   (!is_gate && !is_known(cell, pin->function))))
            return NULL;
        if (pin->direction == EVC_INPUT)
            table.input_pins[table.inputs++] = p;
        else if (pin->direction == EVC_OUTPUT)
            table.output_pins[table.outputs++] = p;
    }
    uint16_t *rows = EVC_NEW(arena, uint16_t, 2 << table.inputs);
    for (unsigned row = 0; row < 2U << table.inputs; row++)
        rows[row] = is_gate ? gate_row(cell, &table, row) : logic_row(cell, &table, row);
    table.rows = rows;
    return cell->library ? EVC_CLONE(arena, evc_cell_table, &table, 1) : NULL;
}
