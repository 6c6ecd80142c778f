/* Chooses each operation's step, and the modules to go with them. */
#ifndef EVC_HLS_SCHEDULE_H
#define EVC_HLS_SCHEDULE_H

#include "db/db.h"

typedef enum { EVC_SCHEDULE_LIST, EVC_SCHEDULE_ASAP, EVC_SCHEDULE_ALAP } evc_schedule_method;

typedef struct {
    const char *type;
    int count;
} evc_module_limit;

typedef struct {
    evc_schedule_method method;
    int steps; /* 0: as few as the method gives */
    EVC_VEC(evc_module_limit) limits;
} evc_schedule_request;

/* Leaves the operations unbound. */
bool evc_schedule_graph(evc_ctx *ctx, evc_db *db, const evc_schedule_request *request);

#endif
