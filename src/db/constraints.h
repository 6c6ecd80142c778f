/* What an SDC file says that bears on the clock tree. Ports and pins go by name. */
#ifndef EVC_DB_CONSTRAINTS_H
#define EVC_DB_CONSTRAINTS_H

#include "db/library.h"

enum { EVC_CLOCK_EDGES = 3 };

/* How a generated clock comes from its master. */
typedef struct {
    const char *pin;    /* NULL for a clock that is not generated */
    const char *master; /* may be NULL */
    int divide_by, multiply_by;
    int edges[EVC_CLOCK_EDGES]; /* in place of those two, unless they are 0 */
    bool inverted;
} evc_derivation;

typedef struct {
    const char *name;
    evc_strings sources;
    double period, rise, fall;
    evc_derivation from;
} evc_clock;

typedef struct {
    const char *name;
    evc_level level;
    double transition[EVC_SLOPES];
    double load;
    const char *driving_cell, *driving_pin; /* either may be NULL */
} evc_pin_setting;

typedef struct {
    evc_arena *arena;
    EVC_TABLE(evc_clock) clocks;
    EVC_TABLE(evc_pin_setting) pins;
    const char *wire_load; /* NULL: the library's default; "": none */
} evc_constraints;

typedef struct evc_db evc_db;

/* A generated clock's period over its master's. */
double evc_period_ratio(const evc_derivation *from);
/* NULL if there is none. */
const evc_clock *evc_find_clock(const evc_constraints *constraints, const char *name);
/* Copies the clock. It replaces one of its name and, unless `add`, those on its sources. */
bool evc_store_clock(evc_ctx *ctx, evc_db *db, evc_clock clock, bool add);
/* A pin's setting, made if need be, which the caller may change. */
evc_pin_setting *evc_edit_pin_setting(evc_db *db, const char *name);

#endif
