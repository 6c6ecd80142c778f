/* libFuzzer's way into targets.tcl, which feeds each input to the reader that is chosen there. */
#include "cmd/extension.h"

#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

int LLVMFuzzerInitialize(int *argc, char ***argv);
int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static Tcl_Interp *interp;

static void insist(int status) {
    if (status == TCL_OK)
        return;
    (void)fprintf(stderr, "%s\n", Tcl_GetVar(interp, "errorInfo", TCL_GLOBAL_ONLY));
    abort();
}

// NOLINTNEXTLINE(readability-non-const-parameter): libFuzzer's signature
int LLVMFuzzerInitialize(int *argc, char ***argv) {
    Tcl_FindExecutable(**argv);
    Tcl_SetSystemEncoding(NULL, "utf-8");
    interp = Tcl_CreateInterp();
    insist(Tcl_Init(interp));
    insist(Evenclock_Init(interp));
    insist(Tcl_Eval(interp, "source $env(FUZZ_TARGETS)"));
    return 0;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    Tcl_Obj *const words[] = {Tcl_NewStringObj("feed", -1), Tcl_NewByteArrayObj(data, (int)size)};
    insist(Tcl_EvalObjEx(interp, Tcl_NewListObj(2, words), TCL_EVAL_GLOBAL));
    return 0;
}
