#include "timing/energy.h"

double evc_internal_energy(const evc_cell *cell, int pin, int cause, evc_slope slope,
                           double input_slew, double load) {
    double sum = 0;
    int count = 0;
    for (int p = 0; p < cell->powers.count; p++) {
        const evc_internal_power *power = &cell->powers.items[p];
        if (power->pin == pin && power->energy[slope] &&
            (cause == EVC_NONE || power->related == EVC_NONE || power->related == cause)) {
            sum += evc_look_up(power->energy[slope], input_slew, load);
            count++;
        }
    }
    return count > 0 ? sum / count : 0;
}

double evc_cycle_energy(const evc_cell *cell, int pin, int cause, double input_slew, double load) {
    const double supply = cell->library->voltage;
    return load * supply * supply +
           evc_internal_energy(cell, pin, cause, EVC_RISE, input_slew, load) +
           evc_internal_energy(cell, pin, cause, EVC_FALL, input_slew, load);
}
