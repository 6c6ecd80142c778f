/* Bindings that know nothing of the clock tree: the papers' baselines, and the optimisers' start.
 */
#ifndef EVC_HLS_BIND_H
#define EVC_HLS_BIND_H

#include "db/db.h"

/* Gives each operation, in order of step, the first module that is free. Creates modules for types
 * of which the user made none. */
bool evc_bind_left_edge(evc_ctx *ctx, evc_db *db);
/* Evens out the activity of a finished binding: footnote 6 of the anti-aging paper. */
void evc_balance_binding(evc_ctx *ctx, evc_db *db);

#endif
