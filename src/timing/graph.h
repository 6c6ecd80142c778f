/* Every way through every cell of a netlist, with its shortest and longest delay. */
#ifndef EVC_TIMING_GRAPH_H
#define EVC_TIMING_GRAPH_H

#include "timing/timer.h"

typedef struct {
    int from, to;          /* pins */
    float early, late;     /* with the wire to `from` */
    unsigned char in, out; /* slopes */
} evc_timing_edge;

typedef struct {
    evc_timer timer;
    const bool *is_clock; /* by net */
    /* Those that paths follow come first, each after all that lead to it. The rest are resets, ways
     * through open latches, and enables into the clock. */
    EVC_VEC(evc_timing_edge) edges;
    int followed;
    float (*early_slews)[EVC_SLOPES]; /* by net */
} evc_timing_graph;

/* Fails on a loop of logic. */
bool evc_build_timing_graph(evc_ctx *ctx, const evc_db *db, const bool *is_clock,
                            evc_timing_graph *graph);

#endif
