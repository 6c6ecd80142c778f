#include "picture/shaded_tree.h"

#include "db/tree.h"

/* Lightness rises with the shade, so the order survives grey print and colour blindness. */
const char *const evc_shade_colours[EVC_SHADES + 1] = {"#1f3fb0", "#4740b8", "#7140b4", "#9741a6",
                                                       "#b94692", "#d55478", "#e8695c", "#f2843f",
                                                       "#f5a11c", "#9aa3b2"};

static void add_times(evc_arena *arena, evc_shaded_tree *shaded) {
    const evc_tree *tree = shaded->tree;
    const evc_aging *aging = shaded->aging;
    evc_slope *slopes = EVC_NEW(arena, evc_slope, tree->count);
    double *sums = EVC_NEW(arena, double, tree->count);
    int *counts = EVC_NEW(arena, int, tree->count);
    for (int s = 0; s < aging->groups.sinks.count; s++) {
        const evc_sink *sink = &aging->groups.sinks.items[s];
        slopes[sink->node] = sink->slope;
        if (sink->group == EVC_NONE)
            continue;
        sums[sink->node] = aging->degradation[sink->node].of[sink->slope];
        counts[sink->node] = 1;
        evc_widen(&shaded->extremes, sink->node, sums[sink->node]);
    }
    const evc_spread *range = &shaded->extremes;
    for (int n = tree->count - 1; n >= 0; n--) {
        const evc_node *node = &tree->items[n];
        shaded->nodes[n].fresh = aging->fresh[n].of[slopes[n]];
        shaded->nodes[n].degradation = aging->degradation[n].of[slopes[n]];
        if (counts[n] == 0)
            continue;
        const double share =
            range->skew > 1e-9 ? (sums[n] / counts[n] - range->least) / range->skew : 0;
        shaded->nodes[n].shade = (int)lround(fmin(fmax(share, 0), 1) * (EVC_SHADES - 1));
        if (node->parent == EVC_NONE)
            continue;
        slopes[node->parent] = evc_input_slope(evc_element_of(node)->sense, slopes[n]);
        sums[node->parent] += sums[n];
        counts[node->parent] += counts[n];
    }
}

evc_shaded_tree evc_shade_tree(evc_arena *arena, const evc_tree *tree, const evc_aging *aging) {
    evc_shaded_node *nodes = EVC_NEW(arena, evc_shaded_node, tree->count);
    for (int n = 0; n < tree->count; n++) {
        const int parent = tree->items[n].parent;
        nodes[n] = (evc_shaded_node){.sinks = tree->items[n].kind == EVC_NODE_SINK,
                                     .depth = parent == EVC_NONE ? 0 : nodes[parent].depth + 1,
                                     .shade = EVC_UNSHADED};
    }
    for (int n = tree->count - 1; n >= 0; n--) {
        const int parent = tree->items[n].parent;
        if (parent == EVC_NONE)
            continue;
        nodes[parent].children++;
        nodes[parent].sinks += nodes[n].sinks;
    }
    evc_shaded_tree shaded = {tree, aging, evc_depth_first(arena, tree), nodes, EVC_NO_SPREAD};
    if (aging)
        add_times(arena, &shaded);
    return shaded;
}

const char *evc_node_caption(evc_arena *arena, const evc_node *node) {
    const char *cell = evc_tag_of(node, EVC_TAG_CELL);
    const bool repaired = node->repair.kind != EVC_UNREPAIRED;
    return evc_format(arena, "%s%s%s%s%s", evc_node_kind_names[node->kind], cell ? " " : "",
                      cell ? cell : "", repaired ? ", " : "",
                      repaired ? evc_repair_names[node->repair.kind] : "");
}
