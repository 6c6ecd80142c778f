/* Offsets shorter than any buffer: an idle inverter on a net slows that net's driver by a
 * picosecond or so, and costs the other paths nothing. */
#ifndef EVC_REPAIR_TRIM_H
#define EVC_REPAIR_TRIM_H

#include "repair/windows.h"

typedef struct {
    double skew, power;
} evc_merit;

evc_merit evc_merit_of(const evc_aging *aging);
/* Within the target, less power is better. A clearly dearer tree must be clearly more even. */
bool evc_has_more_merit(evc_merit a, evc_merit b, double target);

/* Adds dummy loads to an extracted tree in scratch memory, if they help; it is timed up to `rounds`
 * times. */
bool evc_trim(evc_ctx *ctx, evc_db *trial, const evc_aging_request *life, double target, int rounds,
              evc_merit *merit);

#endif
