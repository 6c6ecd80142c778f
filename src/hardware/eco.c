#include "hardware/eco.h"

const char **evc_add_cell(evc_eco *eco, const char *name, const evc_cell *cell) {
    const evc_added_cell added = {name, cell, EVC_NEW(eco->arena, const char *, cell->pins.count)};
    EVC_TABLE_ADD(eco->arena, eco->cells, added);
    return added.nets;
}

const char *evc_add_net(evc_eco *eco, const char *name) {
    const int index = evc_names_intern(eco->arena, &eco->nets, name);
    return eco->nets.list.items[index];
}

void evc_add_eco_to_circuit(evc_arena *arena, const evc_eco *eco, evc_circuit *circuit) {
    for (const evc_added_cell *c = eco->cells.items; c < eco->cells.items + eco->cells.count; c++) {
        evc_add_part(arena, circuit, c->name, c->cell->name);
        for (int p = 0; p < c->cell->pins.count; p++) {
            if (!c->nets[p])
                continue;
            int bit = evc_constant_bit(c->nets[p]);
            bit = bit == EVC_NONE ? evc_find_bit(circuit, c->nets[p]) : bit;
            evc_connect(arena, circuit, c->cell->pins.items[p].name,
                        bit == EVC_NONE ? evc_add_wire(arena, circuit, c->nets[p], EVC_INTERNAL)
                                        : bit);
        }
    }
}
