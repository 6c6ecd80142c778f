/* -filter expressions: comparisons of properties, joined by &&, || and !, with parentheses. */
#ifndef EVC_REPORT_FILTER_H
#define EVC_REPORT_FILTER_H

#include "base/context.h"
#include "report/value.h"

typedef struct evc_filter evc_filter;

/* `properties` ends with NULL. NULL comes with an error. */
const evc_filter *evc_parse_filter(evc_ctx *ctx, const char *text, const char *const *properties);
/* A property that the object lacks is the empty string, and neither less nor more than anything. */
bool evc_filter_accepts(evc_ctx *ctx, const evc_filter *filter, const evc_collection *object);

#endif
