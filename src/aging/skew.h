/* Clock skew over a chip's life, under the anti-aging paper's model: a gate slows in proportion to
 * its active steps, and to time. */
#ifndef EVC_AGING_SKEW_H
#define EVC_AGING_SKEW_H

#include "timing/arrival.h"

typedef struct {
    int mode;                                 /* EVC_NONE if the design has no power modes */
    const double *fresh, *degradation, *aged; /* by node, summed from the root */
    const int *active_steps;                  /* by node; NULL without a binding */
    evc_spread fresh_spread, aged_spread, aging_spread;
    double worst_skew;
} evc_aging;

/* By node, the end-of-life degradation summed from the root. NULL comes with an error. */
const double *evc_path_degradation(evc_ctx *ctx, const evc_db *db, const evc_node_figures *figures,
                                   const int **active_steps);
/* With EVC_NONE for the mode, analyses the one in which the worst skew is largest. */
bool evc_analyse_aging(evc_ctx *ctx, const evc_db *db, int mode, evc_aging *aging);

#endif
