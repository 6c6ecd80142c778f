/* A closed range of numbers. It is empty if it is the wrong way round. */
#ifndef EVC_BASE_SPAN_H
#define EVC_BASE_SPAN_H

#include <math.h>
#include <stdbool.h>

typedef struct {
    double least, most;
} evc_span;

#define EVC_NO_SPAN ((evc_span){INFINITY, -INFINITY})

static inline bool evc_is_empty(evc_span span) {
    return span.least > span.most;
}

/* The smallest that holds both. */
static inline evc_span evc_hull(evc_span a, evc_span b) {
    return (evc_span){a.least < b.least ? a.least : b.least, a.most > b.most ? a.most : b.most};
}

static inline evc_span evc_shifted(evc_span span, double by) {
    return (evc_span){span.least + by, span.most + by};
}

#endif
