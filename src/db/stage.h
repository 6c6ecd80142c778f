/* The order of the flow: what a command needs first, and what an edit makes stale. */
#ifndef EVC_DB_STAGE_H
#define EVC_DB_STAGE_H

#include "db/db.h"

/* Each of the first four implies those before it, except that a tree needs no graph. */
typedef enum {
    EVC_NEEDS_NOTHING,
    EVC_NEEDS_GRAPH,
    EVC_NEEDS_SCHEDULE,
    EVC_NEEDS_BINDING,
    EVC_NEEDS_TREE,
    EVC_NEEDS_POWER_MODES,
    EVC_NEEDS_FRONT,
    EVC_NEEDS_LIBRARY,
    EVC_NEEDS_NETLIST,
} evc_need;

/* In words, for the manual. */
extern const char *const evc_need_names[];

/* Fails with the command to run first. */
bool evc_require(evc_ctx *ctx, const evc_db *db, evc_need need);

/* Dropping one also drops those before it in this list. */
typedef enum { EVC_DROP_PMABS, EVC_DROP_TREE, EVC_DROP_BINDING, EVC_DROP_SCHEDULE } evc_drop;
typedef enum { EVC_QUIETLY, EVC_WITH_NOTE } evc_notice;

/* The user's own clock nodes and modules always stay. */
bool evc_drop_results(evc_ctx *ctx, evc_db *db, evc_drop depth, evc_notice notice);
void evc_say_dropped(evc_ctx *ctx, const char *what);
/* For a change of figures, which a built tree outlives but the front does not. */
void evc_drop_front(evc_ctx *ctx, evc_db *db);

#endif
