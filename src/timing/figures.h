/* Each clock node's figures: its own, else the gate model's for its level, else an estimate. */
#ifndef EVC_TIMING_FIGURES_H
#define EVC_TIMING_FIGURES_H

#include "db/db.h"

typedef struct {
    int level; /* the most gates on a path below the node */
    double of[EVC_FIGURE_COUNT];
} evc_node_figures;

const evc_node_figures *evc_resolve_figures(evc_arena *arena, const evc_db *db);

#endif
