/* Where our other programs are. They are found from the library, so an installation can be moved.
 */
#ifndef EVC_BASE_INSTALLATION_H
#define EVC_BASE_INSTALLATION_H

#include "base/arena.h"

const char *evc_beside_library(evc_arena *arena, const char *name);
const char *evc_shell_path(evc_arena *arena);

#endif
