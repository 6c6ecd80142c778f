#include "picture/chart.h"
#include "picture/markup.h"
#include "picture/shaded_tree.h"

enum { LEFT = 62, RIGHT = EVC_FULL_WIDTH - 12, TOP = 14, BOTTOM = 374 };
enum { MOST_LABELS = 72, LONGEST_LABEL = 18, LETTER_WIDTH = 7, LEAST_MARKED_PIXELS = 5 };

typedef struct {
    evc_text *out;
    const evc_shaded_tree *shaded;
    int leaves;
    evc_span *reach; /* by node, in pixels: of the leaves below it */
    double *y;
} drawing;

static double x_of(const drawing *d, int node) {
    return (d->reach[node].least + d->reach[node].most) / 2;
}

static void spread_leaves(drawing *d) {
    const evc_tree *tree = d->shaded->tree;
    for (int n = 0; n < tree->count; n++)
        d->leaves += d->shaded->nodes[n].children == 0;
    const double pitch = (double)(RIGHT - LEFT) / d->leaves;
    for (int i = 0, leaf = 0; i < tree->count; i++) {
        const int n = d->shaded->order[i];
        d->reach[n] = d->shaded->nodes[n].children > 0
                          ? EVC_NO_SPAN
                          : evc_shifted((evc_span){LEFT, LEFT + pitch}, pitch * leaf++);
    }
    for (int n = tree->count - 1; n >= 0; n--)
        if (tree->items[n].parent != EVC_NONE)
            d->reach[tree->items[n].parent] =
                evc_hull(d->reach[tree->items[n].parent], d->reach[n]);
}

/* Time runs down the page. A tree without delays is drawn by depth. */
static void draw_axis(const drawing *d) {
    const evc_shaded_node *nodes = d->shaded->nodes;
    const int count = d->shaded->tree->count;
    double latest = 0;
    for (int n = 0; n < count; n++)
        latest = fmax(latest, nodes[n].fresh + nodes[n].degradation);
    evc_span span = {0, 0};
    for (int n = 0; n < count; n++) {
        d->y[n] = latest > 0 ? 1000 * (nodes[n].fresh + nodes[n].degradation) : nodes[n].depth;
        span = evc_hull(span, (evc_span){d->y[n], d->y[n]});
    }
    const evc_axis axis = evc_axis_for(span, TOP, BOTTOM);
    evc_draw_y_axis(d->out, &axis, LEFT, RIGHT, latest > 0 ? "Aged arrival (ps)" : "Depth");
    for (int n = 0; n < count; n++)
        d->y[n] = evc_place(&axis, d->y[n]);
}

/* One path for each shade. A branch on top of the last one is left out. */
static void draw_branches(const drawing *d, int shade) {
    const evc_tree *tree = d->shaded->tree;
    evc_text_printf(d->out, "<path class='branch s%d' stroke-width='%g' d='", shade,
                    d->leaves > MOST_LABELS ? 1 : 1.8);
    for (int i = 0, last = EVC_NONE; i < tree->count; i++) {
        const int n = d->shaded->order[i];
        const int parent = tree->items[n].parent;
        if (parent == EVC_NONE || d->shaded->nodes[n].shade != shade ||
            (last != EVC_NONE &&
             fabs(x_of(d, n) - x_of(d, last)) + fabs(d->y[n] - d->y[last]) < 0.5))
            continue;
        evc_text_printf(d->out, "M%.1f %.1fH%.1fV%.1f", x_of(d, parent), d->y[parent], x_of(d, n),
                        d->y[n]);
        last = n;
    }
    evc_text_add(d->out, "'/>\n");
}

static void draw_node(const drawing *d, int n) {
    evc_arena *arena = d->out->arena;
    const evc_node *node = &d->shaded->tree->items[n];
    const evc_shaded_node *own = &d->shaded->nodes[n];
    const double size = d->leaves > MOST_LABELS && node->kind != EVC_NODE_SINK ? 3 : 5;
    const double x = x_of(d, n);
    const double y = d->y[n];
    evc_text_printf(d->out, "<a href='#n%d' class='node s%d'><title>%s\n%s", n, own->shade,
                    evc_html(arena, node->name), evc_html(arena, evc_node_caption(arena, node)));
    if (d->shaded->aging)
        evc_text_printf(d->out, "\nfresh %s, aging %s",
                        evc_friendly(arena, own->fresh, EVC_UNIT_DELAY),
                        evc_friendly(arena, own->degradation, EVC_UNIT_DELAY));
    if (node->kind == EVC_NODE_GATE)
        evc_text_printf(d->out, "</title><rect x='%.1f' y='%.1f' width='%g' height='%g'/></a>\n",
                        x - size, y - size, 2 * size, 2 * size);
    else if (node->kind == EVC_NODE_SINK)
        evc_text_printf(d->out, "</title><circle cx='%.1f' cy='%.1f' r='%g'/></a>\n", x, y,
                        size - 1);
    else
        evc_text_printf(d->out, "</title><path d='M%.1f %.1fh%gl%g %gz'/></a>\n", x - size,
                        y - size, 2 * size, -size, 2 * size);
}

/* Names stand upright unless there is room to lay them flat. Returns the height that they take. */
static int draw_labels(const drawing *d, evc_text *labels) {
    const evc_tree *tree = d->shaded->tree;
    int longest = 0;
    for (int n = 0; n < tree->count; n++)
        if (tree->items[n].kind == EVC_NODE_SINK)
            longest = evc_max(longest, evc_min(evc_utf8_width(tree->items[n].name), LONGEST_LABEL));
    const bool flat = (longest + 1) * LETTER_WIDTH * d->leaves < RIGHT - LEFT;
    for (int n = 0; n < tree->count; n++)
        if (tree->items[n].kind == EVC_NODE_SINK)
            evc_text_printf(labels, "<text class='%s' transform='translate(%.1f %d)%s'>%s</text>\n",
                            flat ? "mid" : "end", x_of(d, n) + (flat ? 0 : 4),
                            BOTTOM + (flat ? 20 : 10), flat ? "" : " rotate(-90)",
                            evc_short_label(labels->arena, tree->items[n].name, LONGEST_LABEL));
    return flat ? 16 : longest * LETTER_WIDTH;
}

static void add_legend(evc_text *out, const evc_shaded_tree *shaded) {
    evc_text_add(out, "<figure class='wide'><figcaption><span>\u25a0 gate</span>"
                      "<span>\u25bc other cell</span><span>\u25cf sink</span>");
    if (shaded->aging) {
        evc_text_printf(out, "<span class='scale'>Aging of the sinks below: %s ",
                        evc_friendly(out->arena, shaded->extremes.least, EVC_UNIT_DELAY));
        for (int shade = 0; shade < EVC_SHADES; shade++)
            evc_text_printf(out, "<i class='s%d'></i>", shade);
        evc_text_printf(out, " %s</span>",
                        evc_friendly(out->arena, shaded->extremes.most, EVC_UNIT_DELAY));
    }
    evc_text_add(out, "</figcaption>\n");
}

void evc_draw_tree(evc_text *out, const evc_shaded_tree *shaded) {
    const int count = shaded->tree->count;
    drawing d = {out, shaded, 0, EVC_NEW(out->arena, evc_span, count),
                 EVC_NEW(out->arena, double, count)};
    spread_leaves(&d);
    evc_text labels = evc_text_new(out->arena);
    const int below = d.leaves <= MOST_LABELS ? draw_labels(&d, &labels) : 0;
    add_legend(out, shaded);
    evc_begin_svg(out, "The clock tree", EVC_FULL_WIDTH, BOTTOM + 14 + below);
    draw_axis(&d);
    for (int shade = 0; shade <= EVC_SHADES; shade++)
        draw_branches(&d, (shade + EVC_UNSHADED) % (EVC_SHADES + 1));
    for (int n = 0; n < count; n++)
        if (d.reach[n].most - d.reach[n].least >= LEAST_MARKED_PIXELS ||
            n == shaded->extremes.latest || n == shaded->extremes.earliest)
            draw_node(&d, n);
    evc_text_add(out, labels.bytes);
    evc_text_add(out, "</svg></figure>\n");
}
