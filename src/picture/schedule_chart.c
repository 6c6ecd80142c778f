#include "picture/schedule_chart.h"

#include "db/graph.h"
#include "db/modules.h"
#include "picture/chart.h"
#include "picture/markup.h"
#include "report/objects.h"

enum { LEFT = 110, TOP = 24, LETTER_WIDTH = 7, LONGEST_LABEL = 14, MOST_BARS_NAMED = 5000 };

const char *evc_type_colour(int index) {
    static const char *const colours[] = {"#a9c7f5", "#f7c59a", "#a8dcc0", "#d9b8ee",
                                          "#f2de8a", "#f3b0c0", "#9fdbe6", "#cfc3ad"};
    return colours[index % EVC_COUNT(colours)];
}

typedef struct {
    const char *name;
    bool is_module;
    int free_from; /* a step */
} lane;

typedef struct {
    evc_text *out;
    const evc_db *db;
    evc_ints operations; /* by step */
    evc_names types;
    EVC_VEC(lane) lanes; /* the modules come first */
    int *lane_of;
    int steps;
    double width, height; /* of a step and of a lane */
} chart;

static void assign_lanes(chart *c) {
    evc_arena *arena = c->out->arena;
    for (int m = 0; m < c->db->modules.count; m++)
        EVC_PUSH(arena, c->lanes, (lane){c->db->modules.items[m].name, true, 0});
    if (evc_first_unbound(&c->db->graph) != EVC_NONE)
        c->lanes.count = 0;
    const bool bound = c->lanes.count > 0;
    for (int i = 0; i < c->operations.count; i++) {
        const evc_operation *op = &c->db->graph.operations.items[c->operations.items[i]];
        evc_names_intern(arena, &c->types, op->type);
        int l = bound ? op->module : 0;
        while (!bound && l < c->lanes.count &&
               (c->lanes.items[l].free_from > op->step ||
                strcmp(c->lanes.items[l].name, op->type) != 0))
            l++;
        if (!evc_is_index(l, c->lanes.count))
            EVC_PUSH(arena, c->lanes, (lane){op->type, false, 0});
        c->lanes.items[l].free_from = op->step + op->latency;
        c->lane_of[i] = l;
    }
}

static void draw_grid(const chart *c) {
    const double bottom = TOP + c->height * c->lanes.count;
    const evc_axis ticks = evc_axis_for((evc_span){0, c->steps}, LEFT, EVC_FULL_WIDTH);
    const int every = c->width >= 3 * LETTER_WIDTH ? 1 : (int)ticks.step;
    for (int step = every; step <= c->steps; step += every)
        evc_text_printf(
            c->out,
            "<path class='rule' d='M%.1f %dV%.1f'/><text class='mid' x='%.1f' y='%d'>%d</text>\n",
            LEFT + step * c->width, TOP, bottom, LEFT + (step - 0.5) * c->width, TOP - 8, step);
    evc_text_printf(c->out, "<text class='end' x='%d' y='%d'>Step</text>\n", LEFT - 8, TOP - 8);
    for (int l = 0; l < c->lanes.count; l++)
        evc_text_printf(
            c->out,
            "<path class='rule' d='M%d %.1fh%.1f'/><text class='end' x='%d' y='%.1f'>%s</text>\n",
            LEFT, TOP + (l + 1) * c->height, c->steps * c->width, LEFT - 8,
            TOP + (l + 0.5) * c->height + 4,
            evc_short_label(c->out->arena, c->lanes.items[l].name, LONGEST_LABEL));
}

static void add_box(const chart *c, int lane_index, int step, int steps) {
    const double gap = c->width > 8 ? 1.5 : 0;
    evc_text_printf(c->out, "M%.1f %.1fh%.2fv%gh%.2fz", LEFT + (step - 1) * c->width + gap,
                    TOP + lane_index * c->height + 2, steps * c->width - 2 * gap, c->height - 4,
                    2 * gap - steps * c->width);
}

/* A pipelined module is taken for one step, however long the operation lasts. */
static int steps_taken(const chart *c, int index) {
    const evc_operation *op = &c->db->graph.operations.items[c->operations.items[index]];
    const bool pipelined =
        c->lanes.items[c->lane_of[index]].is_module &&
        c->db->setup.types.items[c->db->modules.items[op->module].type].pipelined;
    return pipelined ? 1 : op->latency;
}

static void draw_named_bars(const chart *c) {
    evc_arena *arena = c->out->arena;
    for (int i = 0; i < c->operations.count; i++) {
        const evc_operation *op = &c->db->graph.operations.items[c->operations.items[i]];
        const int steps = steps_taken(c, i);
        const int room = (int)(steps * c->width - 6) / LETTER_WIDTH;
        evc_text_printf(c->out, "<g><title>%s\n%s, step %d</title><path fill='%s' d='",
                        evc_html(arena, op->name), evc_html(arena, op->type), op->step,
                        evc_type_colour(evc_names_find(&c->types, op->type)));
        add_box(c, c->lane_of[i], op->step, steps);
        evc_text_printf(c->out, "'/><text class='mid bar' x='%.1f' y='%.1f'>%s</text></g>\n",
                        LEFT + (op->step - 1 + steps / 2.0) * c->width,
                        TOP + (c->lane_of[i] + 0.5) * c->height + 4,
                        room >= 3 ? evc_short_label(arena, op->name, room) : "");
    }
}

static void draw_plain_bars(const chart *c) {
    for (int t = 0; t < c->types.list.count; t++) {
        evc_text_printf(c->out, "<path fill='%s' d='", evc_type_colour(t));
        for (int i = 0; i < c->operations.count; i++) {
            const evc_operation *op = &c->db->graph.operations.items[c->operations.items[i]];
            if (strcmp(op->type, c->types.list.items[t]) == 0)
                add_box(c, c->lane_of[i], op->step, steps_taken(c, i));
        }
        evc_text_add(c->out, "'/>\n");
    }
}

/* The outline of the steps in which a module's own gate is padded; "" if there are none. */
static const char *padding_boxes(evc_ctx *ctx, chart c) {
    evc_view view = {.ctx = ctx, .db = c.db};
    const int *module_below = evc_prepared(&view)->module_below;
    evc_text boxes = evc_text_new(c.out->arena);
    c.out = &boxes;
    for (int n = 0; view.bound && n < c.db->tree.count; n++) {
        const evc_word *padding = c.db->tree.items[n].padding;
        for (int step = 0; padding && module_below[n] != EVC_NONE && step < c.steps; step++)
            if (evc_bit(padding, step))
                add_box(&c, module_below[n], step + 1, 1);
    }
    return boxes.bytes;
}

void evc_draw_schedule(evc_ctx *ctx, evc_text *out, const evc_db *db) {
    chart c = {.out = out,
               .db = db,
               .operations = evc_operations_by_step(out->arena, &db->graph),
               .steps = evc_step_count(&db->graph)};
    c.lane_of = EVC_NEW(out->arena, int, c.operations.count);
    assign_lanes(&c);
    c.width = (double)(EVC_FULL_WIDTH - LEFT - 12) / c.steps;
    c.height = c.lanes.count > 24 ? 15 : 26;
    evc_text_add(out, "<figure class='wide'><figcaption>");
    for (int t = 0; t < c.types.list.count; t++)
        evc_text_printf(out, "<span><i class='box' style='background:%s'></i>%s</span>",
                        evc_type_colour(t), evc_html(out->arena, c.types.list.items[t]));
    const char *padding = padding_boxes(ctx, c);
    if (*padding)
        evc_text_add(out,
                     "<span><i class='box padding'></i>idle, but clocked to even out aging</span>");
    evc_text_add(out, "</figcaption><div class='scroll tall'>\n");
    evc_begin_svg(out, "The schedule", EVC_FULL_WIDTH, TOP + (int)c.height * c.lanes.count + 4);
    draw_grid(&c);
    evc_text_printf(out, "<path class='padding' d='%s'/>\n", padding);
    (c.operations.count <= MOST_BARS_NAMED ? draw_named_bars : draw_plain_bars)(&c);
    evc_text_add(out, "</svg></div></figure>\n");
}
