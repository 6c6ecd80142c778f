/* The gate model's figures, from a library cell. */
#ifndef EVC_TIMING_GATE_CELL_H
#define EVC_TIMING_GATE_CELL_H

#include "db/db.h"

typedef struct {
    const evc_cell *cell;
    evc_doubles loads; /* by level; empty for the H-tree estimate */
    double input_slew, frequency;
} evc_gate_use;

/* Sets delay, power and transition power. Fails unless the cell passes a clock and parks it low. */
bool evc_model_gates_on(evc_ctx *ctx, evc_db *db, const evc_gate_use *use);

#endif
