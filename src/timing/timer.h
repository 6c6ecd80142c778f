/* Delays and slews in a netlist, worked out net by net as they are asked for. As in a signoff
 * timer's late analysis, a net's slew is the worst that any arc of its driver gives. */
#ifndef EVC_TIMING_TIMER_H
#define EVC_TIMING_TIMER_H

#include "db/db.h"
#include "timing/waveform.h"

typedef struct {
    evc_pi load[EVC_SLOPES];
    double slew[EVC_SLOPES];               /* at the driver */
    double port_delay[EVC_SLOPES];         /* that its load costs a port's driving cell */
    evc_response_time (*pins)[EVC_SLOPES]; /* in the net's order */
    int depth;
} evc_net_timing;

typedef struct {
    evc_arena *arena, *net_arena;
    const evc_netlist *netlist;
    const evc_corner *corner;
    const evc_constraints *constraints;
    const evc_rc_tree *wires; /* by net; may be NULL */
    const evc_wire_load *wire_load;
    const evc_level *levels; /* by pin */
    const evc_net_timing **nets;
} evc_timer;

/* NULL if there is none. There must be a library. */
const evc_wire_load *evc_wire_load_in_use(const evc_db *db);
/* For the database's own netlist. */
evc_timer evc_timer_new(evc_arena *arena, const evc_db *db);

/* Slews are followed back through a few cells, beyond which they hardly matter. Asking for nets in
 * the order that a signal passes them makes its own slews exact. */
const evc_net_timing *evc_time_net(const evc_timer *timer, int net);
/* The wire's delay to a pin, and the slew there. */
evc_response_time evc_time_pin(const evc_timer *timer, int pin, evc_slope slope);
/* The longest of the live arcs between two pins of an instance, or NAN if there is none. */
double evc_time_arcs(const evc_timer *timer, int from, int to, evc_slope in, evc_slope out);

#endif
