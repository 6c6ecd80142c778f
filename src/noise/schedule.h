/* optimize_clock_skew: skews that lessen the ground bounce, built and confirmed by simulation. */
#ifndef EVC_NOISE_SCHEDULE_H
#define EVC_NOISE_SCHEDULE_H

#include "noise/skew_limits.h"

typedef struct {
    evc_timing_goal goal;
    double max_skew;              /* NAN: two periods of the resonance */
    double hold_cap, extra_power; /* shares of the power without skews */
    bool dominating_only;
    const char *mode; /* may be NULL */
    int seed;
} evc_skew_request;

typedef struct {
    double before, after; /* rms */
    bool exhaustive;
    int finalists;
} evc_skew_result;

/* If no schedule is better than none, the design is left without one. */
bool evc_schedule_skews(evc_ctx *ctx, evc_db *db, const evc_skew_request *request,
                        evc_skew_result *result);
/* Builds given skews, which are by the stored partition's regions. */
bool evc_impose_skews(evc_ctx *ctx, evc_db *db, const evc_skew_request *request,
                      const double *skews);
/* With 0 for the count, by equation 3, whose value `needed` receives. */
bool evc_partition_design(evc_ctx *ctx, evc_db *db, int count, int seed, double *needed);
/* Puts the design back as it was before any skews. */
bool evc_remove_skews(evc_ctx *ctx, evc_db *db);

#endif
