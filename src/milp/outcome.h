/* What every optimiser says about its answer. */
#ifndef EVC_MILP_OUTCOME_H
#define EVC_MILP_OUTCOME_H

#include <stdbool.h>

typedef struct {
    bool optimal; /* proven */
    double objective;
    double bound; /* no legal answer is better than this */
    bool interrupted;
} evc_outcome;

#endif
