/* Evaluating what the user gives the shell, and saying where it failed. */
#ifndef EVC_SHELL_SCRIPT_H
#define EVC_SHELL_SCRIPT_H

#include <stdbool.h>
#include <tcl.h>

Tcl_Obj *evc_shell_string(const char *utf8);
/* Calls a command with one argument, leaving its result or error in the interpreter. */
bool evc_shell_call(Tcl_Interp *interp, const char *command, const char *argument);

/* From now on Ctrl-C cancels the running script, and no longer ends the process. */
void evc_shell_catch_interrupts(Tcl_Interp *interp);

/* These print any error, and return whether there was none. */
bool evc_shell_source(Tcl_Interp *interp, const char *path);
bool evc_shell_evaluate(Tcl_Interp *interp, const char *command, const char *location);
/* Runs commands from a pipe or file on standard input, going on after errors. */
bool evc_shell_read_input(Tcl_Interp *interp);

#endif
