/* Cohn's compensation, for any tree: delays that make the worst skew over the life least. */
#ifndef EVC_REPAIR_COMPENSATE_H
#define EVC_REPAIR_COMPENSATE_H

#include "aging/skew.h"

typedef struct {
    double target; /* a skew that is good enough */
    double years;  /* NAN for the whole life */
    bool ideal;    /* delays of any size that never age, even if there is a library */
} evc_compensation_request;

/* `trial` gets the tree with offsets, or as it is if none helps. `bound` is the least worst skew
 * that ideal ones can give. */
bool evc_compensate(evc_ctx *ctx, const evc_db *db, const evc_compensation_request *request,
                    evc_db *trial, double *bound);

#endif
