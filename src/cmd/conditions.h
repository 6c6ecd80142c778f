/* What the commands for activity, temperature and skew groups share. */
#ifndef EVC_CMD_CONDITIONS_H
#define EVC_CMD_CONDITIONS_H

#include "cmd/command.h"

/* Drops the gating optimisers' front, which depends on the conditions under the physical model.
 * Returns true. */
bool evc_conditions_edited(const evc_call *call);
/* Whether the name is that of a level of hierarchy around a clock node. */
bool evc_encloses_a_node(const evc_tree *tree, const char *name);
/* The argument "objects": clock nodes, the hierarchy around them, or instances and pins. */
bool evc_resolve_objects(const evc_call *call, evc_strings *names);

#endif
