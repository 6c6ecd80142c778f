/* The shell's command line. */
#ifndef EVC_SHELL_OPTIONS_H
#define EVC_SHELL_OPTIONS_H

#include <stdbool.h>

typedef struct {
    bool exit, no_splash, no_init, help, version;
    const char *log, *metrics, *threads, *script; /* NULL if not given */
    char **arguments;                             /* for the script */
    int argument_count;
} evc_shell_options;

extern const char evc_shell_usage[];

/* Reorders argv. Prints what is wrong, if anything is. */
bool evc_parse_shell_options(int argc, char **argv, evc_shell_options *options);

#endif
