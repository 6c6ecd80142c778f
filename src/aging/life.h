/* A clock tree over its life, under the linear or the physical model: each node's delay at any age.
 */
#ifndef EVC_AGING_LIFE_H
#define EVC_AGING_LIFE_H

#include "aging/heat.h"
#include "aging/laws.h"
#include "aging/stress.h"
#include "timing/arrival.h"

typedef struct {
    const evc_db *db;
    int mode; /* or EVC_NONE */
    bool physical;
    evc_laws laws;
    const evc_node_figures *figures;
    evc_stress stress;
    evc_node_heat heat;
    const evc_times *nominal, *fresh; /* by node, its own delay: the library's, and when hot */
    const evc_ints **rows;            /* by node: the characterised rows of its cell */
    const bool *drives_cell;          /* by node: its slew matters to a later delay */
} evc_life;

bool evc_uses_physical_model(const evc_db *db);
bool evc_begin_life(evc_ctx *ctx, const evc_db *db, int mode, evc_life *life);
/* Fails if the linear model lacks an activity or figures. */
bool evc_check_life(evc_ctx *ctx, const evc_life *life);
/* The same tree in another power mode. */
bool evc_change_mode(evc_ctx *ctx, evc_life *life, int mode);
/* Warns of all that the model has had to assume. */
void evc_warn_of_assumptions(evc_ctx *ctx, const evc_life *life);

/* How much a node has slowed, had it carried these signals. */
evc_times evc_degradation(const evc_life *life, int node, evc_signal_use input,
                          evc_signal_use output, double years);
/* By node, how much it has slowed. */
void evc_degrade(const evc_life *life, double years, evc_times *own);
/* By node, its own delay at that age. */
void evc_aged_delays(const evc_life *life, double years, evc_times *own);
/* What the PMOS behind one slope of a node's output has been through. */
evc_exposure evc_exposure_of(const evc_life *life, int node, evc_slope slope, evc_signal_use input,
                             evc_signal_use output, double years);

#endif
