/* Independent pieces of work on the context's threads. */
#ifndef EVC_BASE_PARALLEL_H
#define EVC_BASE_PARALLEL_H

#include "base/context.h"

enum { EVC_MAX_THREADS = 256 };

/* The cores that this process may use. */
int evc_available_cores(void);

/* Runs each piece under a silent context of its own, and reports the error of the first that
 * fails. A piece may allocate only from that context, so its results need memory set aside before.
 * `heartbeat`, if any, runs on the calling thread several times a second meanwhile. */
bool evc_parallel(evc_ctx *ctx, evc_work *const *pieces, int count, evc_work *heartbeat);

#endif
