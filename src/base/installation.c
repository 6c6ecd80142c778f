#include "base/installation.h"

#include <dlfcn.h>
#include <libgen.h>
#include <limits.h>
#include <stdlib.h>
#include <unistd.h>

static const char shell_name[] = "evenclock";

/* Found at load time, as the library may have been loaded by a path relative to a folder that the
 * host has since left. Never changed afterwards. */
static char library_path[PATH_MAX];

__attribute__((constructor)) static void locate_library(void) {
    Dl_info library;
    const bool found = dladdr(shell_name, &library) && strchr(library.dli_fname, '/') &&
                       realpath(library.dli_fname, library_path);
    if (!found && !realpath("/proc/self/exe", library_path))
        library_path[0] = '\0';
}

const char *evc_beside_library(evc_arena *arena, const char *name) {
    return evc_format(arena, "%s/%s", dirname(evc_strdup(arena, library_path)), name);
}

const char *evc_shell_path(evc_arena *arena) {
    const char *in_build_tree = evc_beside_library(arena, shell_name);
    if (access(in_build_tree, X_OK) == 0)
        return in_build_tree;
    return evc_beside_library(arena, evc_format(arena, "%s/%s", EVC_PACKAGE_TO_BIN, shell_name));
}
