/* All that a cell does, as one table. */
#ifndef EVC_NOISE_CELL_TABLE_H
#define EVC_NOISE_CELL_TABLE_H

#include "db/library.h"

#include <stdint.h>

enum { EVC_MAX_TABLE_INPUTS = 12, EVC_MAX_TABLE_OUTPUTS = 4 };

/* A row's bits, above one for each output and one for each output that floats. */
enum {
    EVC_ROW_CLOCK = 1 << 8,
    EVC_ROW_DATA = 1 << 9,
    EVC_ROW_CLEAR = 1 << 10,
    EVC_ROW_PRESET = 1 << 11
};

typedef struct {
    int inputs, outputs;
    int input_pins[EVC_MAX_TABLE_INPUTS], output_pins[EVC_MAX_TABLE_OUTPUTS];
    evc_storage_kind storage;
    bool is_register;     /* it stores, and is no clock gate */
    const uint16_t *rows; /* by the inputs' bits, with the stored bit above them */
} evc_cell_table;

/* NULL if the library does not say what the cell does, or it has too many pins. */
const evc_cell_table *evc_tabulate_cell(evc_arena *arena, const evc_cell *cell);

#endif
