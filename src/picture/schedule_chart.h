/* The schedule and binding as a chart: a lane for each module, and a bar for each operation. */
#ifndef EVC_PICTURE_SCHEDULE_CHART_H
#define EVC_PICTURE_SCHEDULE_CHART_H

#include "base/text.h"
#include "db/db.h"

/* A light colour for each type of operation, by its place among the types that occur. */
const char *evc_type_colour(int index);
/* The graph must be scheduled. Operations without a module get lanes by type. */
void evc_draw_schedule(evc_ctx *ctx, evc_text *out, const evc_db *db);

#endif
