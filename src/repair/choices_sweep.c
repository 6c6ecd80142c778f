/* Once the earliest arrival is fixed, the choices no longer affect each other, and one pass up the
 * tree solves the rest. That arrival is one of the states' own, and bisection with bounds visits
 * few. */
#include "repair/choices.h"

#include <math.h>

static const double rounding = 1e-12;

typedef struct {
    const evc_choices *choices;
    double *starts; /* the candidates, rising */
    double *values; /* by state */
    double width;   /* of the window, when the cost is sought */
    double best;
    int best_start;
} sweep;

static int best_option(const sweep *s, evc_choice choice) {
    int best = choice.first_state;
    for (int i = choice.first_state + 1; i < choice.first_state + choice.state_count; i++)
        best = s->values[i] < s->values[best] ? i : best;
    return best;
}

/* With no sink before `from`: the least cost with none after `to`, or if that is NAN, the earliest
 * that the last can be. */
static double solve_window(const sweep *s, double from, double to) {
    for (int i = s->choices->states.count - 1; i >= 0; i--) {
        const evc_parking_state *state = &s->choices->states.items[i];
        double value = state->earliest < from || state->latest > to ? INFINITY
                       : isnan(to)                                  ? state->latest
                                                                    : state->cost;
        for (int c = 0; c < state->choice_count && value < INFINITY; c++) {
            const double below =
                s->values[best_option(s, s->choices->choices.items[state->first_choice + c])];
            value = isnan(to) ? fmax(value, below) : value + below;
        }
        s->values[i] = value;
    }
    return s->values[0];
}

/* No start from `first` to `last` does better than this; for one start, it is exact. */
static double bound_of(const sweep *s, int first, int last) {
    return isnan(s->width) ? solve_window(s, s->starts[first], NAN) - s->starts[last]
                           : solve_window(s, s->starts[first], s->starts[last] + s->width);
}

static void search(sweep *s, int first, int last, double bound) {
    if (bound >= s->best - rounding)
        return;
    if (first == last) {
        s->best = bound;
        s->best_start = first;
        return;
    }
    const int middle = (first + last) / 2;
    const double lower = bound_of(s, first, middle);
    const double upper = bound_of(s, middle + 1, last);
    if (upper < lower)
        search(s, middle + 1, last, upper);
    search(s, first, middle, lower);
    if (upper >= lower)
        search(s, middle + 1, last, upper);
}

evc_selection evc_sweep_choices(evc_arena *arena, const evc_choices *choices, double target) {
    sweep s = {choices,
               EVC_NEW(arena, double, choices->states.count),
               EVC_NEW(arena, double, choices->states.count),
               NAN,
               INFINITY,
               0};
    int count = 0;
    for (int i = 0; i < choices->states.count; i++)
        if (isfinite(choices->states.items[i].earliest))
            s.starts[count++] = choices->states.items[i].earliest;
    evc_sort_doubles(s.starts, count);
    search(&s, 0, count - 1, bound_of(&s, 0, count - 1));
    evc_selection selection = {.bound = s.best, .cheapest = true};
    s.width = fmax(target, s.best) + 2 * rounding;
    s.best = INFINITY;
    search(&s, 0, count - 1, bound_of(&s, 0, count - 1));
    bound_of(&s, s.best_start, s.best_start);
    EVC_PUSH(arena, selection.states, 0);
    for (int i = 0; i < selection.states.count; i++) {
        const evc_parking_state *state = &choices->states.items[selection.states.items[i]];
        for (int c = 0; c < state->choice_count; c++)
            EVC_PUSH(arena, selection.states,
                     best_option(&s, choices->choices.items[state->first_choice + c]));
    }
    selection.skew = evc_selection_skew(choices, &selection.states);
    return selection;
}
