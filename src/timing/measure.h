/* A module's clock latency, from its own netlist. */
#ifndef EVC_TIMING_MEASURE_H
#define EVC_TIMING_MEASURE_H

#include "db/db.h"

typedef struct {
    const evc_circuit *circuit;
    const char *clock; /* its port */
    double slew;
    evc_strings held; /* pairs of a pin and its level */
} evc_measurement;

/* The database's own design does not change. */
bool evc_measure_latency(evc_ctx *ctx, const evc_db *db, const evc_measurement *request, int corner,
                         evc_latency_point *point);

#endif
