/* Scripts that were saved as UTF-16. */
#ifndef EVC_SHELL_ENCODING_H
#define EVC_SHELL_ENCODING_H

/* The name of the Tcl encoding to source a file with, by its byte-order mark. */
const char *evc_script_encoding(const char *path);

#endif
