/* Shared buffers are one line to the longest delay, laid so that it passes through as many of the
 * other ranges as pays. Each range that it steps over gets a stub. */
#include "pmab/taps.h"

#include <stdlib.h>

/* Returns the last step of the cheapest chain that goes on from a step into the range. */
static int extend(const evc_tapper *t, evc_taps *taps, int from, evc_units range) {
    evc_knapsack *k = t->knapsack;
    const int start = evc_tap_delay(taps, from);
    for (int left = evc_cheapest_between(k, range.least - start, range.most - start); left > 0;
         left -= k->units[k->last[left]]) {
        const evc_step step = {from, k->last[left],
                               evc_tap_delay(taps, from) + k->units[k->last[left]]};
        from = taps->steps.count;
        EVC_PUSH(t->arena, taps->steps, step);
    }
    return from;
}

static int by_end(const void *a, const void *b) {
    const evc_units *first = a;
    const evc_units *second = b;
    return first->most != second->most ? first->most - second->most : second->least - first->least;
}

/* The ranges that hold neither 0 nor another range, in order; with `merged`, the common parts of
 * those that overlap, which need fewer inputs. */
static void list_needs(evc_tapper *t, bool merged) {
    t->needs.count = 0;
    for (const evc_units *range = t->sorted.items; range < t->sorted.items + t->sorted.count;
         range++) {
        evc_units *last = t->needs.count > 0 ? &t->needs.items[t->needs.count - 1] : NULL;
        if (range->least <= (last ? last->least : 0))
            continue;
        if (merged && last &&
            evc_cheapest_between(t->knapsack, range->least, last->most) != EVC_NONE)
            last->least = range->least;
        else
            EVC_PUSH(t->arena, t->needs, *range);
    }
}

static double stub_cost(const evc_tapper *t, int from, evc_units need) {
    return fmin(evc_cost_between(t->knapsack, need.least - from, need.most - from),
                evc_cost_between(t->knapsack, need.least, need.most));
}

/* Returns where the cheapest line ends; `last` has the buffer that leads to each delay on it. */
static int plan_line(evc_tapper *t) {
    const evc_knapsack *k = t->knapsack;
    const evc_units *needs = t->needs.items;
    const evc_units final = needs[t->needs.count - 1];
    const int reach = evc_min(final.most, final.least + k->slowest);
    t->cost.count = t->last.count = 0;
    for (int d = 0; d <= reach; d++) {
        EVC_PUSH(t->arena, t->cost, d == 0 ? 0 : INFINITY);
        EVC_PUSH(t->arena, t->last, EVC_NONE);
    }
    double *cost = t->cost.items;
    for (int d = 0, next = 0; d < final.least; d++) {
        while (needs[next].least <= d)
            next++;
        for (int b = 0; b < k->buffers.count && !isinf(cost[d]); b++) {
            const int to = d + k->units[b];
            double total = cost[d] + k->buffers.items[b].power;
            for (int skipped = next; to <= reach && needs[skipped].most < to && total < cost[to];
                 skipped++)
                total += stub_cost(t, d, needs[skipped]);
            if (to <= reach && total < cost[to]) {
                cost[to] = total;
                t->last.items[to] = b;
            }
        }
    }
    t->work += (double)reach * (k->buffers.count + 2);
    int end = final.least;
    for (int d = end + 1; d <= reach; d++)
        end = cost[d] < cost[end] ? d : end;
    return end;
}

static void build_line_and_stubs(evc_tapper *t, evc_taps *taps) {
    taps->steps.count = t->users.count = 0;
    for (int d = t->needs.count > 0 ? plan_line(t) : 0; d > 0;
         d -= t->knapsack->units[t->last.items[d]])
        EVC_PUSH(t->arena, t->users, d);
    for (int i = t->users.count - 1; i >= 0; i--) {
        const evc_step step = {taps->steps.count - 1, t->last.items[t->users.items[i]],
                               t->users.items[i]};
        EVC_PUSH(t->arena, taps->steps, step);
    }
    for (const evc_units *need = t->needs.items; need < t->needs.items + t->needs.count; need++) {
        int best = EVC_NONE;
        double least = INFINITY;
        for (int step = EVC_NONE; step < taps->steps.count; step++) {
            const int start = evc_tap_delay(taps, step);
            const double cost =
                evc_cost_between(t->knapsack, need->least - start, need->most - start);
            best = cost < least ? step : best;
            least = fmin(cost, least);
        }
        extend(t, taps, best, *need);
        t->work += 8.0 * taps->steps.count;
    }
}

/* The range that ends first takes the latest tap that it can, which serves the most others. */
static void assign_taps(evc_tapper *t, const evc_units *ranges, int keys, evc_taps *taps) {
    enum { OPEN = -2 };
    taps->taps.count = taps->inputs = 0;
    for (int key = 0; key < keys; key++)
        EVC_PUSH(t->arena, taps->taps, OPEN);
    int served = -1;
    for (const evc_units *range = t->sorted.items; range < t->sorted.items + t->sorted.count;
         range++) {
        if (served >= evc_max(range->least, 0))
            continue;
        int tap = EVC_NONE;
        for (int step = 0; step < taps->steps.count; step++)
            if (evc_tap_delay(taps, step) <= range->most &&
                evc_tap_delay(taps, step) > evc_tap_delay(taps, tap))
                tap = step;
        served = evc_tap_delay(taps, tap);
        taps->inputs++;
        for (int key = 0; key < keys; key++)
            if (taps->taps.items[key] == OPEN && ranges[key].least <= served)
                taps->taps.items[key] = tap;
    }
    taps->inputs = t->sharing == EVC_SHARED_INPUTS ? taps->inputs : keys;
}

/* Counts only the steps that lead to a tap. */
static void add_up(evc_tapper *t, evc_taps *taps) {
    t->users.count = 0;
    for (int step = 0; step < taps->steps.count; step++)
        EVC_PUSH(t->arena, t->users, 0);
    taps->power = 0;
    for (int key = 0; key < taps->taps.count; key++)
        for (int step = taps->taps.items[key]; step != EVC_NONE && t->users.items[step]++ == 0;
             step = taps->steps.items[step].from)
            taps->power += t->knapsack->buffers.items[taps->steps.items[step].buffer].power;
}

static void share(evc_tapper *t, const evc_units *ranges, int keys, evc_taps *taps) {
    build_line_and_stubs(t, taps);
    assign_taps(t, ranges, keys, taps);
    add_up(t, taps);
}

bool evc_choose_taps(evc_tapper *t, const evc_units *ranges, int keys, evc_taps *taps) {
    t->sorted.count = 0;
    t->work += 20.0 * keys;
    for (int key = 0; key < keys; key++) {
        if (evc_cheapest_between(t->knapsack, ranges[key].least, ranges[key].most) == EVC_NONE)
            return false;
        EVC_PUSH(t->arena, t->sorted, ranges[key]);
    }
    if (t->sharing == EVC_OWN_CHAINS || keys < 2) {
        taps->steps.count = taps->taps.count = 0;
        for (int key = 0; key < keys; key++) {
            const int tap = extend(t, taps, EVC_NONE, ranges[key]);
            EVC_PUSH(t->arena, taps->taps, tap);
        }
        taps->inputs = keys;
        add_up(t, taps);
        return true;
    }
    qsort(t->sorted.items, (size_t)keys, sizeof *t->sorted.items, by_end);
    list_needs(t, false);
    share(t, ranges, keys, taps);
    const int unmerged = t->needs.count;
    list_needs(t, t->mux_power > 0 && t->sharing == EVC_SHARED_INPUTS);
    if (t->needs.count == unmerged)
        return true;
    share(t, ranges, keys, &t->other);
    if (evc_taps_power(&t->other, t->mux_power) < evc_taps_power(taps, t->mux_power)) {
        const evc_taps dearer = *taps;
        *taps = t->other;
        t->other = dearer;
    }
    return true;
}
