/* What passes over the worker's socket. Both ends come from one build on one machine.
 *
 * To the worker: a request, its columns, then `entries` row indices and as many coefficients in
 * column order, then the rows' lower and their upper limits.
 * Back: a reply, then one value for each column if it has a solution. */
#ifndef EVC_MILP_PROTOCOL_H
#define EVC_MILP_PROTOCOL_H

#include <stdint.h>

enum { EVC_WIRE_VERSION = 0x65766301 };

typedef struct {
    double seconds, cutoff, step; /* the first two may be infinite */
    int32_t version, columns, rows, entries, max_nodes, lean, parent, unused;
} evc_wire_request;

typedef struct {
    double lower, upper, cost;
    int32_t is_integer, entries;
} evc_wire_column;

typedef struct {
    double bound;
    int32_t has_solution;
    int32_t finished; /* the search was complete */
} evc_wire_reply;

#endif
