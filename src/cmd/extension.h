/* The library's entry point, which Tcl's `load` finds by name. */
#ifndef EVC_CMD_EXTENSION_H
#define EVC_CMD_EXTENSION_H

#include <tcl.h>

__attribute__((visibility("default"))) int Evenclock_Init(Tcl_Interp *interp);

#endif
