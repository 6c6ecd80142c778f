/* What one instance does with a clock: buffer it, gate it, divide it or take it. */
#ifndef EVC_TIMING_PASSAGE_H
#define EVC_TIMING_PASSAGE_H

#include "timing/timer.h"

/* Whether a clock can go from an input to an output without being stored. */
bool evc_clock_passes(const evc_timer *timer, int from, int to);
/* Whether a register's output changes on this pin's edge. */
bool evc_clock_launches(const evc_timer *timer, int from, int to);

/* Fills in the kind and the element of the node for a way through an instance, or with EVC_NONE
 * for `to`, of the sink at a pin. Fails if constants do not settle whether the cell inverts. */
bool evc_describe_passage(evc_ctx *ctx, evc_arena *arena, const evc_timer *timer, int from, int to,
                          evc_node_kind *kind, evc_element *element);
/* For where a clock starts. */
void evc_describe_source(evc_arena *arena, const evc_timer *timer, int net, evc_element *element);

#endif
