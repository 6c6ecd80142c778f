#include "pmab/formulation.h"

#include "base/quantity.h"

#include <math.h>

/* Delays enter the model in picoseconds, well clear of the solver's tolerances. */
static const double ps = 1000;
static const double rounding_ps = 1e-6;

typedef struct {
    const evc_setup *setup;
    const evc_layout *layout;
    const evc_pmab_request *request;
    evc_pmab_model result;
    int *delay; /* by chain */
    int skew;
} builder;

static const evc_buffer *buffer_at(const builder *b, int position) {
    return &b->setup->buffers.items[b->request->buffers.items[position]];
}

static double extreme_arrival(const evc_layout *layout, double (*pick)(double, double)) {
    double extreme = NAN;
    for (int mode = 0; mode < layout->modes; mode++)
        for (int i = 0; i < layout->sinks.count; i++)
            extreme = pick(extreme, layout->arrival[mode][layout->sinks.items[i]]);
    return extreme;
}

double evc_target_latency(const evc_layout *layout, const evc_pmab_request *request) {
    if (request->latency_choice == EVC_LATENCY_OPTIMAL)
        return NAN;
    return request->latency_choice == EVC_LATENCY_MAX ? extreme_arrival(layout, fmax)
                                                      : request->latency;
}

/* Every chain's delay is a multiple of this. */
static double delay_unit(const builder *b) {
    double unit = INFINITY;
    for (int s = 0; s < b->request->buffers.count; s++)
        unit = evc_common_unit(unit, buffer_at(b, s)->delay);
    return unit;
}

/* No cheapest answer needs a longer chain. Past slowest^2 / unit, a cheapest chain holds the most
 * economical buffer, and one could be taken from every chain that competes with it. So one of them
 * is shorter, and each mode that links it to another adds at most the spread of arrivals. */
static double longest_chain(const builder *b) {
    const evc_layout *layout = b->layout;
    const double earliest = extreme_arrival(layout, fmin);
    const double target = evc_target_latency(layout, b->request);
    if (!isnan(target))
        return fmax(0, target - earliest);
    double slowest = 0;
    for (int s = 0; s < b->request->buffers.count; s++)
        slowest = fmax(slowest, buffer_at(b, s)->delay);
    int depth = 0;
    for (int site = 0; site < layout->sites.count; site++) {
        int above = 0;
        for (int at = site; at != EVC_NONE; at = layout->sites.items[at].above)
            above++;
        depth = evc_max(depth, above);
    }
    const double spread = extreme_arrival(layout, fmax) - earliest;
    const double unit = fmax(delay_unit(b), slowest / ps);
    const int links = b->request->select == EVC_SELECT_VOLTAGE ? layout->modes : 1;
    return depth * (slowest * slowest / unit + links * (spread + b->request->max_skew));
}

/* Formulas 2 and 3. Counting a chain's delay in whole units lets the solver see that no mix of
 * buffers fills a gap between two multiples. */
static void chains_of_buffers(builder *b) {
    evc_milp *model = b->result.model;
    const int buffers = b->request->buffers.count;
    const double longest = longest_chain(b) + rounding_ps;
    const double unit = delay_unit(b);
    for (int chain = 0; chain < b->layout->chain_count; chain++) {
        for (int s = 0; s < buffers; s++) {
            const double delay = buffer_at(b, s)->delay;
            int *count = &b->result.count[chain * buffers + s];
            *count = evc_milp_variable(model, EVC_LABEL("buffers", chain, s), EVC_INTEGER, 0,
                                       fmin(1e6, floor(longest / delay)));
            evc_milp_term(model, ps * delay, *count);
        }
        b->delay[chain] = evc_milp_variable(model, EVC_LABEL("delay", chain),
                                            unit > 0 ? EVC_INTEGER : EVC_CONTINUOUS, 0,
                                            unit > 0 ? floor(longest / unit) : longest);
        evc_milp_term(model, -ps * (unit > 0 ? unit : 1), b->delay[chain]);
        evc_milp_row(model, "chain", EVC_EQUAL, 0);
    }
}

/* Formulas 4 to 6, with one window per mode in place of a row per pair of modules. */
static void arrivals_within_skew(const builder *b, int mode) {
    evc_milp *model = b->result.model;
    const evc_layout *layout = b->layout;
    const double unit = delay_unit(b);
    const double target = evc_target_latency(layout, b->request);
    const int latest =
        evc_milp_variable(model, EVC_LABEL("latency", mode), EVC_CONTINUOUS, 0, INFINITY);
    if (!isnan(target))
        evc_milp_fix(model, latest, ps * target);
    for (int i = 0; i < layout->sinks.count; i++) {
        const int sink = layout->sinks.items[i];
        for (int is_lower = 0; is_lower <= 1; is_lower++) {
            for (int site = layout->site_above[sink]; site != EVC_NONE;
                 site = layout->sites.items[site].above)
                evc_milp_term(model, ps * (unit > 0 ? unit : 1),
                              b->delay[evc_chain_in_mode(layout, site, mode)]);
            evc_milp_term(model, -1, latest);
            evc_milp_term(model, is_lower, b->skew);
            evc_milp_row(model, "arrival", is_lower ? EVC_AT_LEAST : EVC_AT_MOST,
                         -ps * layout->arrival[mode][sink]);
        }
    }
}

static builder formulate(evc_arena *arena, const evc_setup *setup, const evc_layout *layout,
                         const evc_pmab_request *request, double max_skew) {
    builder b = {.setup = setup,
                 .layout = layout,
                 .request = request,
                 .result = {evc_milp_new(arena),
                            EVC_NEW(arena, int, layout->chain_count * request->buffers.count), 0},
                 .delay = EVC_NEW(arena, int, layout->chain_count)};
    b.skew = evc_milp_variable(b.result.model, (evc_label){.stem = "skew"}, EVC_CONTINUOUS, 0,
                               ps * max_skew + rounding_ps);
    chains_of_buffers(&b);
    for (int mode = 0; mode < layout->modes; mode++)
        arrivals_within_skew(&b, mode);
    return b;
}

/* Formula 1. */
evc_pmab_model evc_formulate_least_power(evc_arena *arena, const evc_setup *setup,
                                         const evc_layout *layout,
                                         const evc_pmab_request *request) {
    builder b = formulate(arena, setup, layout, request, request->max_skew);
    double step = INFINITY;
    for (int i = 0; i < layout->chain_count * request->buffers.count; i++) {
        const double power = buffer_at(&b, i % request->buffers.count)->power;
        evc_milp_term(b.result.model, power, b.result.count[i]);
        step = evc_common_unit(step, power);
    }
    evc_milp_minimize(b.result.model, 0);
    b.result.step = isinf(step) ? 0 : step;
    return b.result;
}

evc_pmab_model evc_formulate_least_skew(evc_arena *arena, const evc_setup *setup,
                                        const evc_layout *layout, const evc_pmab_request *request) {
    const builder b = formulate(arena, setup, layout, request, INFINITY);
    evc_milp_term(b.result.model, 1 / ps, b.skew);
    evc_milp_minimize(b.result.model, 0);
    return b.result;
}
