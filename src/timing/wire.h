/* A net's wire and pins, reduced to what delay calculation needs. */
#ifndef EVC_TIMING_WIRE_H
#define EVC_TIMING_WIRE_H

#include "db/netlist.h"
#include "timing/waveform.h"

typedef struct {
    double resistance, capacitance;
} evc_wire_totals;

/* The model may be NULL. */
evc_wire_totals evc_expected_wire(const evc_wire_load *model, int loads);
/* The wire that a wire load model expects of a net with these loads. */
evc_rc_tree evc_estimate_wire(evc_arena *arena, const evc_wire_load *model, evc_wire_tree style,
                              const evc_ints *load_pins);

/* The pi with the first three moments of the tree's admittance (O'Brien and Savarino, 1989).
 * `added` is each node's capacitance beyond the wire's; `elmore` receives each node's delay. */
evc_pi evc_reduce_wire(evc_arena *arena, const evc_rc_tree *tree, const double *added,
                       double *elmore);

#endif
