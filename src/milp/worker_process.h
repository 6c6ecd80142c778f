/* One run of the worker program. */
#ifndef EVC_MILP_WORKER_PROCESS_H
#define EVC_MILP_WORKER_PROCESS_H

#include "base/context.h"
#include "base/text.h"

typedef enum { EVC_WORKER_ANSWERED, EVC_WORKER_STOPPED, EVC_WORKER_CRASHED } evc_worker_end;

/* Sends the request and gathers all that comes back. At the deadline or on Ctrl-C the worker is
 * stopped. Either way it is gone on return. */
bool evc_run_worker(evc_ctx *ctx, const evc_text *request, double deadline, evc_text *reply,
                    evc_worker_end *end);

#endif
