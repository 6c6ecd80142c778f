/* Pins that never change: tied off, or held by case analysis. */
#ifndef EVC_TIMING_CONSTANTS_H
#define EVC_TIMING_CONSTANTS_H

#include "db/constraints.h"
#include "db/netlist.h"

/* By pin. Constants pass through logic, and stop at registers. */
const evc_level *evc_propagate_constants(evc_arena *arena, const evc_netlist *netlist,
                                         const evc_constraints *constraints);

/* Whether, with the cell's pins at these levels, one slope at an arc's start can cause the other.
 */
bool evc_arc_is_live(const evc_cell *cell, const evc_arc *arc, const evc_level *levels,
                     evc_slope in, evc_slope out);

#endif
