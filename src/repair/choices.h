/* Every way in which a group's gates can park, as a tree of choices.
 *
 * A stopped gate also holds the gates below it, so a sink's aging depends on all the gates above
 * it. A state is one option for a gate, given the options of those above. That fixes the arrival of
 * each sink down to the next free gates, and those are the state's choices. */
#ifndef EVC_REPAIR_CHOICES_H
#define EVC_REPAIR_CHOICES_H

#include "repair/parking.h"

typedef struct {
    int gate; /* EVC_NONE for state 0, which holds the sinks below no free gate */
    const evc_repair *repair;
    double earliest, latest; /* infinite, the wrong way round, if it has no sinks */
    double cost;
    int first_choice, choice_count;
} evc_parking_state;

typedef struct {
    int first_state, state_count;
} evc_choice;

/* A state comes before those below it. */
typedef struct {
    EVC_VEC(evc_parking_state) states;
    EVC_VEC(evc_choice) choices;
    bool complete; /* false if the upper gates of a deep tree, or gates of two groups, were held */
} evc_choices;

evc_choices evc_list_choices(evc_arena *arena, const evc_aging *aging,
                             const evc_parking_request *request, int group);

typedef struct {
    evc_ints states;
    double skew, bound;
    bool cheapest; /* proven */
} evc_selection;

/* Both give the cheapest selection within the target, or else within the least skew there is. */
evc_selection evc_sweep_choices(evc_arena *arena, const evc_choices *choices, double target);
bool evc_solve_choices(evc_ctx *ctx, const evc_choices *choices, double target, double deadline,
                       evc_selection *selection);
/* The MILP for the least skew. */
bool evc_write_choices(evc_ctx *ctx, const evc_choices *choices, const char *path);

double evc_selection_skew(const evc_choices *choices, const evc_ints *states);

#endif
