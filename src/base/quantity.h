/* Numbers with units. Inside, every quantity is in the unit that a bare number has. */
#ifndef EVC_BASE_QUANTITY_H
#define EVC_BASE_QUANTITY_H

#include "base/context.h"

typedef enum {
    EVC_UNIT_NONE,
    EVC_UNIT_DELAY,
    EVC_UNIT_POWER,
    EVC_UNIT_VOLTAGE,
    EVC_UNIT_SECONDS,
} evc_unit;

/* "ns", "uW"; "" for a plain number. */
const char *evc_unit_symbol(evc_unit unit);
/* Reads "0.1" or "100ps" as a quantity that is not negative. */
bool evc_parse_quantity(evc_ctx *ctx, const char *text, evc_unit unit, double *value);
bool evc_parse_integer(evc_ctx *ctx, const char *text, int least, int most, int *value);

/* The value to twelve digits, without the noise that sums of decimals pick up. */
double evc_tidy(double value);
/* The shortest text that reads back as exactly this value. */
const char *evc_exact_text(evc_arena *arena, double value);
/* The largest amount of which both are whole multiples, or 0 if there is none worth the name.
 * Fold it over a list starting from INFINITY. */
double evc_common_unit(double unit, double value);

#endif
