#include "shell/options.h"

#include <stdio.h>
#include <string.h>

const char evc_shell_usage[] =
    "usage: evenclock [-exit] [-no_splash] [-no_init] [-log file] [-metrics file] [-threads n]\n"
    "                 [script [arg ...]]\n"
    "  -exit          leave after the script instead of prompting\n"
    "  -no_splash     print no banner\n"
    "  -no_init       do not read ~/.evenclockrc\n"
    "  -log file      copy all output to the file\n"
    "  -metrics file  on leaving, save the design's figures and the outcome as JSON\n"
    "  -threads n     let optimisers use n threads (default: every core)\n"
    "  -version       print the version\n"
    "  -help          print this";

static bool complain(const char *word, const char *cause) {
    (void)fprintf(stderr, "evenclock: %s %s\n%s\n", word, cause, evc_shell_usage);
    return false;
}

typedef struct {
    const char *name;
    bool *flag;
    const char **value;
} option;

bool evc_parse_shell_options(int argc, char **argv, evc_shell_options *options) {
    *options = (evc_shell_options){.arguments = argv + 1};
    const option known[] = {
        {"-exit", &options->exit, NULL},       {"-no_splash", &options->no_splash, NULL},
        {"-no_init", &options->no_init, NULL}, {"-help", &options->help, NULL},
        {"-h", &options->help, NULL},          {"-version", &options->version, NULL},
        {"-log", NULL, &options->log},         {"-metrics", NULL, &options->metrics},
        {"-threads", NULL, &options->threads}, {NULL, NULL, NULL}};
    bool literal = false; /* after -- */
    for (int i = 1; i < argc; i++) {
        char *word = argv[i];
        const char *name = word + (strncmp(word, "--", 2) == 0);
        const option *match = known;
        while (match->name && (literal || strcmp(match->name, name) != 0))
            match++;
        if (match->flag)
            *match->flag = true;
        else if (match->value && ++i < argc)
            *match->value = argv[i];
        else if (match->value)
            return complain(word, "needs a value");
        else if (!literal && strcmp(word, "--") == 0)
            literal = true;
        else if (options->script)
            options->arguments[options->argument_count++] = word;
        else if (!literal && *word == '-')
            return complain(word, "is not an option");
        else
            options->script = word;
    }
    return true;
}
