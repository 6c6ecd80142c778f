#include "db/aging_model.h"

#include <math.h>

const char *const evc_model_names[] = {"auto", "linear", "physical", NULL};
const char *const evc_mechanism_names[] = {"nbti", "hci", NULL};

const evc_constant_info evc_constants[EVC_CONSTANT_COUNT] = {
#define CONSTANT_INFO(enumerator, name, unit, fallback, meaning)                                   \
    {name, EVC_UNIT_##unit, fallback, meaning},
    EVC_AGING_CONSTANTS(CONSTANT_INFO)
#undef CONSTANT_INFO
};
