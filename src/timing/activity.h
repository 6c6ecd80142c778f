/* In which steps each clock node runs, and the power that this costs. Reports read the database
 * through this, and so do the optimisers' final checks. */
#ifndef EVC_TIMING_ACTIVITY_H
#define EVC_TIMING_ACTIVITY_H

#include "timing/figures.h"

typedef struct {
    int steps;
    evc_patterns modules;
    evc_patterns nodes;
    evc_patterns needed; /* by node: its pattern without its own padding */
} evc_activity;

/* Needs a finished binding. A sink that is not a module runs in every step. */
evc_activity evc_find_activity(evc_arena *arena, const evc_db *db);

typedef struct {
    double modules, gates, control, pmabs;
} evc_power;

double evc_module_power(const evc_db *db, const evc_activity *activity, int module);
evc_power evc_node_power(const evc_db *db, const evc_activity *activity,
                         const evc_node_figures *figures, int node);
evc_power evc_total_power(const evc_db *db, const evc_activity *activity,
                          const evc_node_figures *figures);

#endif
