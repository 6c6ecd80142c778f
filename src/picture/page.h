/* One HTML page with whatever the database holds. It has no script, and fetches nothing. */
#ifndef EVC_PICTURE_PAGE_H
#define EVC_PICTURE_PAGE_H

#include "db/db.h"

/* Without a title, it takes the design's name. */
bool evc_write_page(evc_ctx *ctx, const evc_db *db, const char *title, const char *path);

#endif
