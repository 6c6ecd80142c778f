/* The clock tree's delays as SDF 3.0. */
#ifndef EVC_IO_SDF_FILE_H
#define EVC_IO_SDF_FILE_H

#include "db/db.h"

/* `delays` is by node. `remark` says what they are. */
bool evc_write_sdf(evc_ctx *ctx, const evc_db *db, const evc_times *delays, const char *remark,
                   const char *path);

#endif
