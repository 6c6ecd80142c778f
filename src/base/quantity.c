#include "base/quantity.h"

#include <errno.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <strings.h>

/* Far above any real figure, and low enough that no sum or product overflows. */
static const double largest_quantity = 1e12;

typedef struct {
    const char *suffix;
    double multiplier, divisor; /* apart, so that 100ps is exactly the double 0.1 */
} scale;

enum { MAX_SCALES = 8 };

/* The first scale of each is the bare unit. */
static const struct {
    const char *noun;
    scale scales[MAX_SCALES];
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
    if (number < 0)
        return evc_fail(ctx, EVC_MSG_VALUE, "%s is negative", text);
    *value = fabs(number) * found->multiplier / found->divisor;
    if (*value > largest_quantity)
        return evc_fail(ctx, EVC_MSG_VALUE, "%s is above the limit of %g", text, largest_quantity);
    return true;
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
    char text[32];
    (void)snprintf(text, sizeof text, "%.12g", value);
    return strtod(text, NULL) + 0.0; /* adding zero turns -0 into 0 */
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
