#include "base/quantity.h"

#include <errno.h>
#include <math.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <strings.h>

/* Far above any real figure, and low enough that no sum or product overflows. */
static const double largest_quantity = 1e12;
/* Wider than any silicon is rated for, and narrow enough to catch kelvin that lacks its K. */
static const double coldest = -100, hottest = 250;

typedef struct {
    const char *suffix;
    double multiplier, divisor; /* apart, so that 100ps is exactly the double 0.1 */
} scale;

enum { MAX_SCALES = 8 };

/* The first scale of each is the bare unit. */
static const struct {
    const char *noun;
    scale scales[MAX_SCALES];
    bool is_signed;
} units[] = {
    [EVC_UNIT_NONE] = {"a number", {{"", 1, 1}}},
    [EVC_UNIT_DELAY] = {"a time such as 0.1 (ns) or 100ps",
                        {{"ns", 1, 1},
                         {"fs", 1, 1e6},
                         {"ps", 1, 1e3},
                         {"us", 1e3, 1},
                         {"ms", 1e6, 1},
                         {"s", 1e9, 1}}},
    [EVC_UNIT_POWER] =
        {"a power such as 1200 (uW) or 1.2mW",
         {{"uW", 1, 1}, {"pW", 1, 1e6}, {"nW", 1, 1e3}, {"mW", 1e3, 1}, {"W", 1e6, 1}}},
    [EVC_UNIT_VOLTAGE] = {"a voltage such as 0.9 (V) or 900mV", {{"V", 1, 1}, {"mV", 1, 1e3}}},
    [EVC_UNIT_SECONDS] = {"a duration such as 30 (s), 500ms or 2min",
                          {{"s", 1, 1}, {"ms", 1, 1e3}, {"min", 60, 1}, {"h", 3600, 1}}},
    [EVC_UNIT_YEARS] = {"an age such as 10 (years), 18mo or 1000h",
                        {{"years", 1, 1},
                         {"year", 1, 1},
                         {"y", 1, 1},
                         {"mo", 1, 12},
                         {"d", 1, 365.25},
                         {"h", 1, 8766}}},
    [EVC_UNIT_FREQUENCY] = {"a frequency such as 500 (MHz) or 1.2GHz",
                            {{"MHz", 1, 1}, {"Hz", 1, 1e6}, {"kHz", 1, 1e3}, {"GHz", 1e3, 1}}},
    [EVC_UNIT_CAPACITANCE] =
        {"a capacitance such as 0.02 (pF) or 20fF",
         {{"pF", 1, 1}, {"fF", 1, 1e3}, {"nF", 1e3, 1}, {"uF", 1e6, 1}, {"F", 1e12, 1}}},
    [EVC_UNIT_RESISTANCE] = {"a resistance such as 500 (ohm) or 0.5kohm",
                             {{"ohm", 1, 1}, {"mohm", 1, 1e3}, {"kohm", 1e3, 1}}},
    [EVC_UNIT_INDUCTANCE] = {"an inductance such as 0.4 (nH) or 400pH",
                             {{"nH", 1, 1}, {"pH", 1, 1e3}, {"uH", 1e3, 1}, {"H", 1e9, 1}}},
    [EVC_UNIT_CURRENT] = {"a current such as 12 (mA) or 0.012A",
                          {{"mA", 1, 1}, {"nA", 1, 1e6}, {"uA", 1, 1e3}, {"A", 1e3, 1}},
                          true},
    [EVC_UNIT_BOUNCE] = {"a voltage such as 0.02 (V) or 20mV",
                         {{"V", 1, 1}, {"mV", 1, 1e3}, {"uV", 1, 1e6}}},
    [EVC_UNIT_ANGLE] = {"an angle such as 90 (deg) or 1.57rad",
                        {{"deg", 1, 1}, {"\u00b0", 1, 1}, {"rad", 180, M_PI}},
                        true},
    [EVC_UNIT_TEMPERATURE] = {"a temperature such as 85 (C) or 358K",
                              {{"C", 1, 1}, {"\u00b0C", 1, 1}, {"K", 1, 1}},
                              true},
    [EVC_UNIT_TEMPERATURE_SPAN] = {"a temperature difference such as 10 (C or K)",
                                   {{"K", 1, 1}, {"C", 1, 1}, {"\u00b0C", 1, 1}}},
    [EVC_UNIT_POSITION] = {"a length such as 250 (um) or 0.25mm",
                           {{"um", 1, 1}, {"nm", 1, 1e3}, {"mm", 1e3, 1}, {"m", 1e6, 1}},
                           true},
    [EVC_UNIT_ANY] = {"a number", {{"", 1, 1}}, true},
    [EVC_UNIT_RATE] = {"a number", {{"", 1, 1}}, true},
    [EVC_UNIT_FRACTION] = {"a fraction such as 0.25 or 25%", {{"", 1, 1}, {"%", 1, 100}}},
};

const char *evc_unit_symbol(evc_unit unit) {
    return units[unit].scales[0].suffix;
}

static const scale *find_scale(evc_unit unit, const char *suffix) {
    const scale *scales = units[unit].scales;
    if (!*suffix)
        return scales;
    const bool micro = strncmp(suffix, "\u00b5", 2) == 0 || strncmp(suffix, "\u03bc", 2) == 0;
    for (const scale *s = scales; s->suffix; s++)
        if (micro ? s->suffix[0] == 'u' && strcasecmp(s->suffix + 1, suffix + 2) == 0
                  : strcasecmp(s->suffix, suffix) == 0)
            return s;
    return NULL;
}

bool evc_parse_quantity(evc_ctx *ctx, const char *text, evc_unit unit, double *value) {
    char *end = NULL;
    const double number = strtod(text, &end);
    const scale *found = end == text ? NULL : find_scale(unit, end + strspn(end, " "));
    if (!found || !isfinite(number))
        return evc_fail(ctx, EVC_MSG_VALUE, "expected %s, not \"%s\"", units[unit].noun, text);
    if (number < 0 && !units[unit].is_signed)
        return evc_fail(ctx, EVC_MSG_VALUE, "%s is negative", text);
    *value = number * found->multiplier / found->divisor + 0.0;
    if (fabs(*value) > largest_quantity)
        return evc_fail(ctx, EVC_MSG_VALUE, "%s is above the limit of %g", text, largest_quantity);
    if (unit == EVC_UNIT_TEMPERATURE && *found->suffix == 'K')
        *value = evc_tidy(*value - EVC_ZERO_CELSIUS);
    if (unit == EVC_UNIT_TEMPERATURE && (*value < coldest || *value > hottest))
        return evc_fail(ctx, EVC_MSG_VALUE, "%s is not between %g and %g C%s", text, coldest,
                        hottest, *end || *value < 0 ? "" : "; for kelvin, add a K");
    return unit != EVC_UNIT_FRACTION || *value <= 1 ||
           evc_fail(ctx, EVC_MSG_VALUE, "%s is above 1; for per cent, add a %%", text);
}

static const double exact_powers[] = {1e0,  1e1,  1e2,  1e3,  1e4,  1e5,  1e6,  1e7,
                                      1e8,  1e9,  1e10, 1e11, 1e12, 1e13, 1e14, 1e15,
                                      1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22};

/* A whole number below 2^53 over an exact power of ten is rounded once, and so correctly. */
const char *evc_scan_decimal(const char *text, double *value) {
    enum { EXACT_DIGITS = 15 };
    const char *at = text + (*text == '-' || *text == '+');
    const char *first = at;
    uint64_t whole = 0; /* it may wrap, but then has too many digits to be used */
    for (; *at >= '0' && *at <= '9'; at++)
        whole = 10 * whole + (uint64_t)(*at - '0');
    const char *fraction = at + (*at == '.');
    ptrdiff_t digits = at - first;
    for (at = fraction; *at >= '0' && *at <= '9'; at++)
        whole = 10 * whole + (uint64_t)(*at - '0');
    const ptrdiff_t decimals = at - fraction;
    digits += decimals;
    if (digits == 0)
        return NULL;
    if (digits <= EXACT_DIGITS && *at != 'e' && *at != 'E') {
        *value = (*text == '-' ? -1 : 1) * (double)whole / exact_powers[decimals];
        return at;
    }
    char *end = NULL;
    *value = strtod(text, &end);
    return isfinite(*value) ? end : NULL;
}

bool evc_parse_integer(evc_ctx *ctx, const char *text, int least, int most, int *value) {
    char *end = NULL;
    errno = 0;
    const long number = strtol(text, &end, 10);
    if (end != text && *end == '.') /* scripts and spreadsheets write 3.0 */
        end += 1 + strspn(end + 1, "0");
    if (end == text || end[strspn(end, " \t\n")] || errno || number < least || number > most)
        return evc_fail(ctx, EVC_MSG_VALUE, "expected a whole number from %d to %d, not \"%s\"",
                        least, most, text);
    *value = (int)number;
    return true;
}

double evc_tidy(double value) {
    /* Scaling to a whole number and back is exact where the power of ten is, and much faster. */
    const double decimals = 11 - floor(log10(fabs(value)));
    if (decimals >= 0 && decimals < EVC_COUNT(exact_powers))
        return round(value * exact_powers[(int)decimals]) / exact_powers[(int)decimals];
    if (value == 0)
        return 0; /* and never -0 */
    char text[32];
    (void)snprintf(text, sizeof text, "%.12g", value);
    return strtod(text, NULL);
}

const char *evc_exact_text(evc_arena *arena, double value) {
    char text[32];
    for (int digits = 15; digits <= 17; digits++) {
        (void)snprintf(text, sizeof text, "%.*g", digits, value);
        if (strtod(text, NULL) == value)
            break;
    }
    return evc_strdup(arena, text);
}

double evc_common_unit(double unit, double value) {
    value = fabs(value);
    if (unit == 0 || value == 0)
        return unit;
    if (isinf(unit))
        return value;
    const double larger = fmax(unit, value);
    const double smaller = fmin(unit, value);
    double a = larger;
    double b = smaller;
    while (b > 1e-8 * larger) {
        const double rest = fabs(remainder(a, b));
        a = b;
        b = rest;
    }
    /* Euclid's remainders drift, so derive the unit afresh and check it. */
    const double common = larger / round(larger / a);
    const bool divides = fabs(remainder(smaller, common)) <= 1e-13 * larger;
    return divides && common > 1e-6 * larger && common <= smaller * (1 + 1e-9) ? common : 0;
}
