/* How much it costs to put two units into different regions. */
#ifndef EVC_NOISE_AFFINITY_H
#define EVC_NOISE_AFFINITY_H

#include "base/arena.h"

typedef struct {
    int first, second; /* equal in a free slot */
    double weight;
} evc_bond;

typedef struct {
    evc_arena *arena;
    evc_bond *slots;
    int size, count;
    double *charges; /* by unit: of the logic that it sets off */
} evc_affinity;

evc_affinity evc_affinity_new(evc_arena *arena, int units);
/* Does nothing for a unit and itself. */
void evc_add_bond(evc_affinity *affinity, int one, int other, double weight);

#endif
