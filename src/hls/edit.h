/* Changes to the graph, its types and its binding. Each checks the result and drops what it
 * outdates. */
#ifndef EVC_HLS_EDIT_H
#define EVC_HLS_EDIT_H

#include "db/db.h"

/* Gives an operation its module's latency, or if it has none, its preferred type's. */
bool evc_settle_latency(evc_ctx *ctx, evc_db *db, evc_operation *operation);

bool evc_create_operation(evc_ctx *ctx, evc_db *db, const char *name, const char *type, int step);
bool evc_create_dependency(evc_ctx *ctx, evc_db *db, int from, int to, int distance);
bool evc_define_module_type(evc_ctx *ctx, evc_db *db, evc_module_type type);
/* Makes these the module's operations; any others that it had become unbound. */
bool evc_set_binding(evc_ctx *ctx, evc_db *db, int module, evc_ints operations);

#endif
