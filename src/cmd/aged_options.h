/* What the commands that analyse or export an aged tree share. */
#ifndef EVC_CMD_AGED_OPTIONS_H
#define EVC_CMD_AGED_OPTIONS_H

#include "aging/life.h"
#include "cmd/command.h"

// clang-format off
#define EVC_MODE_OPTION                                                                            \
    {"-mode", EVC_ARG_WORD, .help = "A power mode; by default the one with the worst skew."}
#define EVC_AGED_OPTIONS                                                                           \
    {"-years", EVC_ARG_NUMBER, "The age; by default, the end of life, or 0 after optimize_clock_skew.", .unit = EVC_UNIT_YEARS},   \
    EVC_MODE_OPTION
// clang-format on

/* EVC_NONE if the option is not given. */
bool evc_read_mode(const evc_call *call, int *mode);

typedef struct {
    evc_life life;
    double years;
    evc_times *delays; /* by node, its own, hot and aged */
    const char *remark;
} evc_aged_tree;

/* At the age that the options give. Warns of what had to be assumed. */
bool evc_age_tree(const evc_call *call, evc_aged_tree *aged);

#endif
