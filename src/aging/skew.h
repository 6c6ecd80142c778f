/* Clock skew over a chip's life. */
#ifndef EVC_AGING_SKEW_H
#define EVC_AGING_SKEW_H

#include "aging/groups.h"
#include "aging/life.h"

typedef struct {
    int mode;          /* EVC_NONE: the one in which the worst skew is largest */
    const char *group; /* NULL: likewise */
    evc_edge_choice edge;
    double years; /* the end of life; NAN for the model's */
} evc_aging_request;

#define EVC_LIFE_UNTIL(years) ((evc_aging_request){EVC_NONE, NULL, EVC_ACTIVE_EDGE, years})
#define EVC_WHOLE_LIFE EVC_LIFE_UNTIL(NAN)

typedef struct {
    evc_spread nominal, fresh, aged, aging, worst;
    double worst_years;
} evc_skews;

typedef struct {
    evc_life life;
    evc_groups groups, in_any_mode;
    int group;
    double years;
    evc_times *nominal, *fresh, *degradation; /* by node, summed from the root */
    evc_skews *skews;                         /* by group */
    struct {
        double fresh, aged, aging, worst;
    } greatest; /* over all groups, and all the modes that were looked at */
} evc_aging;

bool evc_analyse_aging(evc_ctx *ctx, const evc_db *db, const evc_aging_request *request,
                       evc_aging *aging);

/* Ages from 0 to `years`, close enough together that skew cannot peak far above them. */
evc_doubles evc_ages_to_check(evc_arena *arena, const evc_life *life, double years);
/* By group, the spreads of the arrivals and of the degradations alone. */
void evc_skews_at(evc_arena *arena, const evc_aging *aging, double years, evc_spread *aged,
                  evc_spread *degraded);
/* The first age up to `horizon` at which a group, or any with EVC_NONE, is past the limit; else
 * NAN. */
double evc_age_of_breach(evc_arena *arena, const evc_aging *aging, int group, double limit,
                         double horizon);

#endif
