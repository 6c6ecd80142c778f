/* List scheduling for given module counts. The longest path to the end goes first. */
#ifndef EVC_HLS_LIST_SCHEDULE_H
#define EVC_HLS_LIST_SCHEDULE_H

#include "hls/types.h"

typedef struct {
    const evc_db *db;
    evc_kinds kinds;
    evc_ints *choices; /* by kind: the module types to try, fastest first */
    int *tail;         /* by operation: the fewest steps from its start to the end of the graph */
    int critical_path;
} evc_scheduler;

typedef struct {
    int *step, *type; /* by operation */
    int length;
    int starved; /* the type that was short when the deadline was missed; else EVC_NONE */
} evc_schedule;

/* Every kind of operation needs a type for which `usable` is above 0. */
evc_scheduler evc_scheduler_new(evc_arena *arena, const evc_db *db, const int *order,
                                const int *usable);
/* The deadline may not lie before the critical path. */
evc_schedule evc_list_schedule(evc_arena *arena, const evc_scheduler *scheduler, const int *modules,
                               int deadline);

#endif
