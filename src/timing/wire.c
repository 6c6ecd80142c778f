#include "timing/wire.h"

#include <math.h>

static double wire_length(const evc_wire_load *model, double fanout) {
    const evc_wire_length *points = model->lengths.items;
    if (model->lengths.count == 0)
        return 0;
    int at = 0;
    while (at + 1 < model->lengths.count && fanout >= points[at + 1].fanout)
        at++;
    const bool outside = at + 1 == model->lengths.count || fanout < points[0].fanout;
    const double slope = outside ? model->slope
                                 : (points[at + 1].length - points[at].length) /
                                       (points[at + 1].fanout - points[at].fanout);
    return fmax(0, points[at].length + slope * (fanout - points[at].fanout));
}

evc_wire_totals evc_expected_wire(const evc_wire_load *model, int loads) {
    const double length = model ? wire_length(model, loads) : 0;
    return (evc_wire_totals){model ? fmin(length * model->resistance, 1e12) : 0,
                             model ? fmin(length * model->capacitance, 1e12) : 0};
}

evc_rc_tree evc_estimate_wire(evc_arena *arena, const evc_wire_load *model, evc_wire_tree style,
                              const evc_ints *load_pins) {
    enum { DRIVER, JUNCTION, FIRST_LOAD };
    const int loads = load_pins->count;
    const evc_wire_totals wire = evc_expected_wire(model, loads);
    const double resistance = wire.resistance;
    const double capacitance = wire.capacitance;
    evc_rc_node *nodes = EVC_NEW(arena, evc_rc_node, FIRST_LOAD + loads);
    nodes[DRIVER] = (evc_rc_node){EVC_NONE, EVC_NONE, 0, 0};
    nodes[JUNCTION] =
        (evc_rc_node){DRIVER, EVC_NONE, style == EVC_WORST_CASE_TREE ? (float)resistance : 0, 0};
    for (int i = 0; i < loads; i++)
        nodes[FIRST_LOAD + i] =
            (evc_rc_node){JUNCTION, load_pins->items[i],
                          style == EVC_BALANCED_TREE ? (float)(resistance / loads) : 0,
                          (float)(capacitance / loads)};
    return (evc_rc_tree){nodes, FIRST_LOAD + loads, false};
}

evc_pi evc_reduce_wire(evc_arena *arena, const evc_rc_tree *tree, const double *added,
                       double *elmore) {
    typedef struct {
        double first, second, third;
    } moments;
    moments *below = EVC_NEW(arena, moments, tree->count);
    for (int n = tree->count - 1; n >= 0; n--) {
        below[n].first += tree->nodes[n].capacitance + added[n];
        if (n == 0)
            break;
        const moments y = below[n];
        const double r = tree->nodes[n].resistance;
        moments *parent = &below[tree->nodes[n].parent];
        parent->first += y.first;
        parent->second += y.second - r * y.first * y.first;
        parent->third += y.third - 2 * r * y.first * y.second + r * r * y.first * y.first * y.first;
    }
    elmore[0] = 0;
    for (int n = 1; n < tree->count; n++)
        elmore[n] = elmore[tree->nodes[n].parent] + tree->nodes[n].resistance * below[n].first;
    const moments y = below[0];
    if (!(y.third > 1e-100))
        return (evc_pi){.near = y.first};
    const double far = y.second * y.second / y.third;
    return (evc_pi){fmax(0, y.first - far), -y.third / (y.second * far), far};
}
