/* Writing SDC. Reading it is tcl/sdc.tcl's job. */
#ifndef EVC_IO_SDC_FILE_H
#define EVC_IO_SDC_FILE_H

#include "db/db.h"

typedef struct {
    const evc_times *arrivals; /* by node */
    const char *remark;        /* on what they are */
    bool latencies_only;
    int mode;           /* that the PMABs are held in */
    double input_delay; /* of a design with skews, after its earliest register */
    double period;      /* for a tree that is no netlist's */
} evc_sdc_request;

/* In the library's units, as timers expect. */
bool evc_write_sdc(evc_ctx *ctx, const evc_db *db, const evc_sdc_request *request,
                   const char *path);
/* As one word of a Tcl script, whatever it holds. */
void evc_add_tcl_word(evc_text *out, const char *word);

#endif
