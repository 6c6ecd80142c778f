/* All that evenclock keeps for one interpreter, and the running of a command in it. */
#ifndef EVC_CMD_SESSION_H
#define EVC_CMD_SESSION_H

#include "cmd/command.h"
#include "cmd/convert.h"

typedef struct evc_session evc_session;

/* NULL if memory ran out. */
evc_session *evc_session_new(void);
void evc_session_free(evc_session *session);

/* Parses, checks, runs and prints as one transaction. Returns a Tcl status. */
int evc_session_run(evc_session *session, Tcl_Interp *interp, const evc_command *command, int count,
                    Tcl_Obj *const *words);

#endif
