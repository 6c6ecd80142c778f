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
    EVC_UNIT_YEARS,
    EVC_UNIT_FREQUENCY,
    EVC_UNIT_CAPACITANCE,
    EVC_UNIT_RESISTANCE,
    EVC_UNIT_INDUCTANCE,
    EVC_UNIT_CURRENT,
    EVC_UNIT_BOUNCE, /* a small voltage */
    EVC_UNIT_ANGLE,
    EVC_UNIT_TEMPERATURE,
    EVC_UNIT_TEMPERATURE_SPAN,
    EVC_UNIT_POSITION,
    EVC_UNIT_FRACTION,
    EVC_UNIT_RATE, /* a plain number that may be negative */
    EVC_UNIT_ANY,  /* for a report's column whose unit is not known */
} evc_unit;

#define EVC_ZERO_CELSIUS 273.15

/* "ns", "uW"; "" for a plain number. */
const char *evc_unit_symbol(evc_unit unit);
/* Reads "0.1" or "100ps" as a quantity. Only temperatures, positions, currents, angles and rates
 * can be negative. */
bool evc_parse_quantity(evc_ctx *ctx, const char *text, evc_unit unit, double *value);
bool evc_parse_integer(evc_ctx *ctx, const char *text, int least, int most, int *value);
/* Reads a finite decimal number, several times faster than strtod and to the same bits. Returns
 * where it ends, or NULL if there is none. */
const char *evc_scan_decimal(const char *text, double *value);

/* The value to twelve digits, without the noise that sums of decimals pick up. */
double evc_tidy(double value);
/* The shortest text that reads back as exactly this value. */
const char *evc_exact_text(evc_arena *arena, double value);
/* The largest amount of which both are whole multiples, or 0 if there is none worth the name.
 * Fold it over a list starting from INFINITY. */
double evc_common_unit(double unit, double value);

#endif
