/* insert_pmab: power-mode-aware buffers of least power that bound the skew in every mode. */
#ifndef EVC_PMAB_PMAB_H
#define EVC_PMAB_PMAB_H

#include "db/db.h"
#include "milp/outcome.h"

typedef enum { EVC_LATENCY_OPTIMAL, EVC_LATENCY_MAX, EVC_LATENCY_GIVEN } evc_latency_choice;

typedef struct {
    double max_skew, mux_delay;
    evc_select select;
    evc_latency_choice latency_choice;
    double latency;         /* if given */
    evc_ints buffers;       /* at least one */
    const evc_strings *at;  /* the nodes to put a PMAB before; NULL for every sink */
    const char *model_path; /* where to save the MILP, or NULL */
    double deadline;        /* INFINITY: stop after a fixed amount of work */
} evc_pmab_request;

/* Replaces any earlier PMABs. Without a clock tree, it makes one source for all the modules. */
bool evc_insert_pmabs(evc_ctx *ctx, evc_db *db, const evc_pmab_request *request,
                      evc_outcome *outcome);

#endif
