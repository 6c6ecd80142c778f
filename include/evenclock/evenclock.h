/* evenclock's engine for C programs, without Tcl. Link with `pkg-config --cflags --libs evenclock`.
 *
 * Each function does what the command of its name does, and prints nothing. Figures are in the
 * commands' units: ns, uW, V. A call that fails returns false and leaves the design as it was.
 * Designs are independent of each other; use each from one thread at a time. */
#ifndef EVENCLOCK_EVENCLOCK_H
#define EVENCLOCK_EVENCLOCK_H

#include <stdbool.h>

#ifdef __cplusplus
extern "C" {
#endif

#pragma GCC visibility push(default)

typedef struct evenclock_design evenclock_design;

typedef enum { EVENCLOCK_LEAST_POWER, EVENCLOCK_LEAST_AGING_SKEW } evenclock_objective;

const char *evenclock_version(void);

/* An empty design; NULL if memory ran out. */
evenclock_design *evenclock_new(void);
void evenclock_free(evenclock_design *design);

/* Why the last call failed, as "EVC-0100: cannot read ..."; "" if it did not. The text lasts until
 * the next call. */
const char *evenclock_error(const evenclock_design *design);

/* Any design that the shell has saved, netlists included. */
bool evenclock_read_db(evenclock_design *design, const char *path);
bool evenclock_write_db(evenclock_design *design, const char *path);

bool evenclock_read_dfg(evenclock_design *design, const char *path);
/* On few modules, in so many steps; 0 for the critical path. */
bool evenclock_schedule_dfg(evenclock_design *design, int steps);
/* Chooses the binding and the gated tree. A limit may be INFINITY. `proven`, which may be NULL,
 * receives whether the answer is proven optimal. */
bool evenclock_bind_modules(evenclock_design *design, evenclock_objective objective,
                            double max_clock_power, double max_aging_skew, bool *proven);

/* One of the design's figures in report_metrics, such as "aging_skew" or "clock_power". */
bool evenclock_get_metric(evenclock_design *design, const char *name, double *value);
bool evenclock_write_report(evenclock_design *design, const char *path);

#pragma GCC visibility pop

#ifdef __cplusplus
}
#endif

#endif
