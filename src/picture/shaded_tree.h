/* The clock tree as its pictures show it: each node with its times, and a shade for how much the
 * sinks below it age. */
#ifndef EVC_PICTURE_SHADED_TREE_H
#define EVC_PICTURE_SHADED_TREE_H

#include "aging/skew.h"
#include "base/text.h"

/* From the least aged sink to the most. The one after the last is for nodes that lead to none. */
enum { EVC_SHADES = 9, EVC_UNSHADED = EVC_SHADES };
/* "#2c4bc4" */
extern const char *const evc_shade_colours[EVC_SHADES + 1];

typedef struct {
    int children, sinks, depth, shade;
    double fresh, degradation; /* from the root */
} evc_shaded_node;

typedef struct {
    const evc_tree *tree;
    const evc_aging *aging; /* NULL if there is no analysis, and then no times */
    const int *order;       /* depth first */
    evc_shaded_node *nodes;
    evc_spread extremes; /* of the sinks' degradation */
} evc_shaded_tree;

evc_shaded_tree evc_shade_tree(evc_arena *arena, const evc_tree *tree, const evc_aging *aging);
/* "gate ICG, park_high" */
const char *evc_node_caption(evc_arena *arena, const evc_node *node);

/* Arrival against sink, as SVG. Its nodes link to their rows in the outline. */
void evc_draw_tree(evc_text *out, const evc_shaded_tree *shaded);
/* Nested rows that fold, as HTML. */
void evc_outline_tree(evc_text *out, const evc_shaded_tree *shaded);

#endif
