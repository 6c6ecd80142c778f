/* The search for sets of skews, which the paper calls bundles. */
#ifndef EVC_NOISE_BUNDLES_H
#define EVC_NOISE_BUNDLES_H

#include "noise/cost.h"
#include "noise/skew_limits.h"

enum { EVC_BEST_BUNDLES = 10 };

typedef struct {
    double skews[EVC_MAX_REGIONS];
    double overhead;             /* what its power adds to its score */
    double score;                /* the mean square over the reference, plus that */
    evc_sensitivity sensitivity; /* over the reference */
} evc_bundle;

typedef struct {
    const evc_bounce_cost *cost;
    const evc_skew_limits *limits;
    int span;            /* the greatest skew, on the cost's grid */
    double reference;    /* the mean square without skews */
    double power_weight; /* per uW */
    double hold_cap;     /* uW */
    int seed;
} evc_bundle_request;

typedef struct {
    evc_bundle
        list[EVC_BEST_BUNDLES]; /* the best that differ, ordered by their worst under jitter */
    int count;
    bool exhaustive;
} evc_bundles;

evc_bundles evc_find_bundles(evc_arena *arena, const evc_bundle_request *request);

#endif
