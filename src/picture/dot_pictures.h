/* The graph and the tree as Graphviz drawings. write_dfg's DOT is data; this is for the eye. */
#ifndef EVC_PICTURE_DOT_PICTURES_H
#define EVC_PICTURE_DOT_PICTURES_H

#include "base/text.h"
#include "db/db.h"

void evc_draw_graph_as_dot(evc_text *out, const evc_db *db);
/* A node with more than `most_sinks` sinks of its own gets one box for them all. */
bool evc_draw_tree_as_dot(evc_ctx *ctx, evc_text *out, const evc_db *db, int most_sinks);

#endif
