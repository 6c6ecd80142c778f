/* A database with all that work on it needs, for the Tcl commands and the C interface alike. */
#ifndef EVC_DB_WORKSPACE_H
#define EVC_DB_WORKSPACE_H

#include "db/db.h"

#include <locale.h>

typedef struct {
    evc_ctx ctx;
    evc_db *db;
    locale_t c_locale; /* the host's might write 0,5 */
} evc_workspace;

/* Fills a zeroed workspace, which must then stay where it is. False if memory ran out; close it
 * either way. */
bool evc_open_workspace(evc_workspace *workspace);
void evc_close_workspace(evc_workspace *workspace);
/* One transaction. The listener may be NULL. */
bool evc_work_in(evc_workspace *workspace, evc_work *work, evc_listener *listener);

#endif
