/* Help, from the commands' descriptors. */
#ifndef EVC_CMD_HELP_H
#define EVC_CMD_HELP_H

#include "cmd/command.h"

const char *evc_usage(evc_arena *arena, const evc_command *command);
void evc_describe_command(evc_text *out, const evc_command *command);
/* The message with an ID such as EVC-0018 or 18, or EVC_NONE. */
int evc_find_message(const char *id);

#endif
