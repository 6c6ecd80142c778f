/* The properties of each kind of object. Reports' rows, get_property and -filter all use these. */
#ifndef EVC_REPORT_OBJECTS_H
#define EVC_REPORT_OBJECTS_H

#include "aging/life.h"
#include "report/value.h"
#include "timing/activity.h"

typedef enum {
    EVC_OBJECT_MODULE,
    EVC_OBJECT_OPERATION,
    EVC_OBJECT_CLOCK_NODE,
    EVC_OBJECT_MODULE_TYPE,
    EVC_OBJECT_POWER_MODE,
    EVC_OBJECT_BUFFER,
    EVC_OBJECT_CLOCK,
    EVC_OBJECT_CORNER,
    EVC_OBJECT_CLASSES
} evc_object_class;

extern const char *const evc_object_class_names[];

/* A database, and what has been worked out from it so far. */
typedef struct {
    evc_ctx *ctx;
    const evc_db *db;
    bool prepared, bound;
    evc_activity activity; /* if bound */
    const evc_node_figures *figures;
    evc_ints *operations_of; /* by module */
    int *module_below;       /* by node: the module of which it is the only driver */
    const evc_life *life;
} evc_view;

/* Works out the fields above, once. */
const evc_view *evc_prepared(evc_view *view);
/* NULL if the aging model cannot be used. */
const evc_life *evc_life_of(evc_view *view);

const evc_names *evc_object_names(const evc_db *db, evc_object_class class);
/* The properties that objects of the class can have, ending with NULL. */
const char *const *evc_property_names(evc_object_class class);
/* Puts the properties that the object has, other than its name. */
void evc_describe(evc_view *view, evc_object_class class, int index, evc_collection *into);

/* A number, or "off". */
void evc_put_voltage(evc_collection *into, const char *key, double voltage);

#endif
