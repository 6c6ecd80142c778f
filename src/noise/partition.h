/* Units into regions, the substrate noise paper's section II-C. */
#ifndef EVC_NOISE_PARTITION_H
#define EVC_NOISE_PARTITION_H

#include "noise/candidate.h"

/* What a simulation of the plain design shows of its units. */
typedef struct {
    evc_affinity affinity; /* in the units of a score, and in shares of all charge */
    double needed;         /* regions, by equation 3 */
    int count;             /* that, rounded up and within what is possible */
} evc_survey;

bool evc_survey_units(evc_ctx *ctx, const evc_baseline *b, evc_survey *survey);
int evc_most_regions(const evc_noise_case *c);

/* Regions that draw alike and share little. Fills `of_unit`, which the caller provides. */
void evc_partition_units(evc_arena *arena, const evc_noise_case *c, const evc_survey *survey,
                         int seed, evc_partition *partition);

#endif
