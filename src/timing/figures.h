/* Each clock node's figures: its own, else the gate model's for its level, else an estimate. */
#ifndef EVC_TIMING_FIGURES_H
#define EVC_TIMING_FIGURES_H

#include "db/db.h"

typedef struct {
    int level; /* the most gates on a path below the node */
    double of[EVC_FIGURE_COUNT];
} evc_node_figures;

const evc_node_figures *evc_resolve_figures(evc_arena *arena, const evc_db *db);
/* The H-tree estimate of a gate's load, in pF. It is the same for all levels from the last. */
enum { EVC_LAST_ESTIMATED_LEVEL = 13 };
double evc_estimated_load(int level);

#endif
