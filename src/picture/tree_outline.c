/* Each node with children is a <details>. A browser lays out only the open ones, and opens them to
 * follow a link or a search, so the page needs no script at any size. */
#include "db/tree.h"
#include "picture/markup.h"
#include "picture/shaded_tree.h"

/* Browsers flatten what is nested some 500 deep. */
enum {
    DEEPEST_NESTED = 200,
    DEEPEST_INDENTED_CHAIN = 16,
    MOST_UNFOLDED = 40,
    MOST_WITH_SINKS = 30000
};

static void add_cells(evc_text *out, const evc_shaded_tree *shaded, int n) {
    evc_arena *arena = out->arena;
    const evc_node *node = &shaded->tree->items[n];
    const evc_shaded_node *own = &shaded->nodes[n];
    const char *remark = shaded->extremes.skew == 0       ? ""
                         : n == shaded->extremes.latest   ? " <mark>most aged</mark>"
                         : n == shaded->extremes.earliest ? " <mark>least aged</mark>"
                                                          : "";
    evc_text_printf(out, "<b id='n%d'>%s <small>%s</small>%s</b><i>", n,
                    evc_html(arena, node->name), evc_html(arena, evc_node_caption(arena, node)),
                    remark);
    if (own->children > 0)
        evc_text_printf(out, "%d", own->sinks);
    evc_text_add(out, "</i>");
    if (!shaded->aging)
        return;
    evc_text_add(out, "<i>");
    if (node->kind == EVC_NODE_GATE)
        evc_text_printf(out, "%.0f%%", 100 * evc_gating_fraction(&shaded->aging->life.stress, n));
    evc_text_printf(out, "</i><i>%.1f</i><i>%.2f</i><i>%.1f</i>", 1000 * own->fresh,
                    1000 * own->degradation, 1000 * (own->fresh + own->degradation));
}

/* By node: whether it is on the way to the most or the least aged sink. */
static const bool *mark_extremes(evc_arena *arena, const evc_shaded_tree *shaded) {
    bool *marked = EVC_NEW(arena, bool, shaded->tree->count);
    const int ends[] = {shaded->extremes.latest, shaded->extremes.earliest};
    for (int e = 0; e < EVC_COUNT(ends); e++)
        for (int n = ends[e]; n != EVC_NONE; n = shaded->tree->items[n].parent)
            marked[n] = true;
    return marked;
}

void evc_outline_tree(evc_text *out, const evc_shaded_tree *shaded) {
    const evc_tree *tree = shaded->tree;
    const bool *extreme = mark_extremes(out->arena, shaded);
    evc_text_printf(out, "<div class='outline'><div class='head'><b>Node</b><i>Sinks</i>%s</div>\n",
                    shaded->aging ? "<i>Stopped</i><i>Fresh ps</i><i>Aging ps</i><i>Aged ps</i>"
                                  : "");
    int open = 0;
    for (int i = 0; i < tree->count; i++) {
        const int n = shaded->order[i];
        const evc_shaded_node *own = &shaded->nodes[n];
        for (; open > own->depth; open--)
            evc_text_add(out, "</details>");
        if (tree->count > MOST_WITH_SINKS && tree->items[n].kind == EVC_NODE_SINK && !extreme[n])
            continue;
        const bool folds = own->children > 0 && own->depth < DEEPEST_NESTED;
        const bool unfolded =
            tree->count <= MOST_UNFOLDED || own->depth == 0 || extreme[n] ||
            (own->children == 1 && shaded->nodes[tree->items[n].parent].children == 1);
        if (folds)
            evc_text_printf(
                out, "<details%s%s><summary class='s%d'>", unfolded ? " open=''" : "",
                own->children == 1 && own->depth > DEEPEST_INDENTED_CHAIN ? " class='chain'" : "",
                own->shade);
        else
            evc_text_printf(out, "<div class='s%d'>", own->shade);
        add_cells(out, shaded, n);
        evc_text_add(out, folds ? "</summary>\n" : "</div>\n");
        open += folds;
    }
    for (; open > 0; open--)
        evc_text_add(out, "</details>");
    evc_text_add(out, "</div>\n");
    if (tree->count > MOST_WITH_SINKS)
        evc_text_printf(out,
                        "<p class='note'>Above %d nodes, only the extreme sinks are listed.</p>\n",
                        MOST_WITH_SINKS);
}
