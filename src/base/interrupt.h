/* Ctrl-C and the wall clock. The host's SIGINT handler is set aside only while a command runs. */
#ifndef EVC_BASE_INTERRUPT_H
#define EVC_BASE_INTERRUPT_H

#include "base/context.h"

/* Takes no notice of those so far. */
void evc_interrupt_forget(evc_ctx *ctx);
void evc_interrupt_watch(void);
void evc_interrupt_unwatch(void);
bool evc_interrupted(const evc_ctx *ctx);
/* For work that keeps a partial result: says so after Ctrl-C, which then counts as dealt with.
 * Returns whether there was one. */
bool evc_interrupt_keep_best(evc_ctx *ctx);
/* False, with the error set, after Ctrl-C. */
bool evc_keep_going(evc_ctx *ctx);

/* Seconds on a monotonic clock. */
double evc_now(void);

#endif
