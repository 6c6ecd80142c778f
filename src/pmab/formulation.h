/* The PMAB paper's MILP. Its sections 3 and 4 differ only in which modes share a chain, and the
 * layout has settled that. */
#ifndef EVC_PMAB_FORMULATION_H
#define EVC_PMAB_FORMULATION_H

#include "milp/model.h"
#include "pmab/sites.h"

typedef struct {
    evc_milp *model;
    int *count;  /* by chain, then position in the request's buffers: the paper's N */
    double step; /* of the objective, or 0 */
} evc_pmab_model;

/* The latest arrival that the request allows, or NAN if the optimiser may choose. */
double evc_target_latency(const evc_layout *layout, const evc_pmab_request *request);

/* Least power within the request's skew. */
evc_pmab_model evc_formulate_least_power(evc_arena *arena, const evc_setup *setup,
                                         const evc_layout *layout, const evc_pmab_request *request);
/* Least skew at any power, to say what can be met when the request cannot. */
evc_pmab_model evc_formulate_least_skew(evc_arena *arena, const evc_setup *setup,
                                        const evc_layout *layout, const evc_pmab_request *request);

#endif
