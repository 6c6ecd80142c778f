/* Setup and hold slacks under one clock, kept apart by the group of registers that a path starts
 * in.
 *
 * The ports are one more group, the last. They count as registers that are clocked with the
 * earliest of the real ones. */
#ifndef EVC_TIMING_SLACKS_H
#define EVC_TIMING_SLACKS_H

#include "db/element.h"
#include "timing/graph.h"

typedef struct {
    const evc_clock *clock;
    int source; /* its net */
    double input_delay;
    int groups;
    const int *group_of_instance; /* for those that are clocked */
} evc_slack_request;

typedef struct {
    int pin, group;
    float *setup, *hold; /* by starting group; INFINITY without a path */
} evc_endpoint;

typedef struct {
    int groups; /* without the ports */
    EVC_VEC(evc_endpoint) endpoints;
    double *latencies; /* by group: the mean of its registers' */
    double port_latency;
} evc_slacks;

evc_slacks evc_find_slacks(evc_arena *arena, const evc_timing_graph *graph,
                           const evc_slack_request *request);
evc_endpoint evc_new_endpoint(evc_arena *arena, int pin, int group, int groups);

typedef struct {
    double setup, hold;
    int endpoints;
} evc_margins;

/* The worst from one group to another; EVC_NONE stands for any. */
evc_margins evc_margins_between(const evc_slacks *slacks, int from, int to);

#endif
