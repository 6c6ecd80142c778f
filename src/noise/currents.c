#include "noise/currents.h"

#include "base/text.h"

#include <kiss_fft.h>
#include <math.h>

enum { MARGIN = EVC_WIDEST_SIDE + 2, FEWEST_SAMPLES = 16 };
static const double quantum = 0x1p-40; /* pC */

bool evc_plan_grid(evc_ctx *ctx, double period, double step, int cycles, evc_time_grid *grid) {
    const double samples = fmax(FEWEST_SAMPLES, ceil(period / step - 1e-9));
    if (!(samples * cycles <= EVC_MAX_SAMPLES / 8.0))
        return evc_fail(
            ctx, EVC_MSG_LIMIT,
            "%s of %g ns take more than %d samples; give fewer -cycles or a longer -step",
            evc_counted(ctx->scratch, cycles, "cycle"), period, EVC_MAX_SAMPLES / 8);
    *grid = (evc_time_grid){period, cycles, kiss_fftr_next_fast_size_real((int)samples)};
    return true;
}

evc_currents evc_shift_currents(evc_arena *arena, const evc_imported_currents *imported,
                                const double *skews) {
    const evc_time_grid grid = {imported->period, imported->cycles, imported->samples};
    const int length = evc_grid_length(grid);
    const int regions = imported->waveforms.count;
    float *total = EVC_NEW(arena, float, length);
    const evc_currents currents = {grid, regions + 1, EVC_NEW(arena, const float *, regions + 1),
                                   total};
    for (int r = 0; r <= regions; r++) {
        float *shifted = EVC_NEW(arena, float, length);
        const double delay = r < regions ? fmod(skews[r] / evc_grid_step(grid), length) : 0;
        const int whole = (int)floor(delay + 1e-6);
        const float part = (float)fmax(delay - whole, 0);
        for (int i = 0; r < regions && i < length; i++) {
            const float *own = imported->waveforms.items[r].samples;
            shifted[i] = (1 - part) * own[(i + 2 * length - whole) % length] +
                         part * own[(i + 2 * length - whole - 1) % length];
            total[i] += shifted[i];
        }
        currents.of_group[r] = shifted;
    }
    return currents;
}

static double area_of(evc_pulse pulse) {
    return (double)pulse.before * pulse.after * (pulse.before + pulse.after) / 2;
}

evc_pulse evc_make_pulse(double charge, double before, double after, double step) {
    static const double most_charge = 1e3;
    evc_pulse pulse = {0, (uint16_t)fmin(fmax(round(before / step), 1), EVC_WIDEST_SIDE),
                       (uint16_t)fmin(fmax(round(after / step), 1), EVC_WIDEST_SIDE)};
    pulse.unit = llround(fmin(fmax(charge, -most_charge), most_charge) / quantum / area_of(pulse));
    return pulse;
}

double evc_pulse_charge(evc_pulse pulse) {
    return (double)pulse.unit * area_of(pulse) * quantum;
}

int64_t *evc_new_pulse_sum(evc_arena *arena, evc_time_grid grid) {
    return EVC_NEW(arena, int64_t, evc_grid_length(grid) + 2 * MARGIN) + MARGIN;
}

void evc_integrate_pulses(const int64_t *sum, evc_time_grid grid, float *current) {
    const double scale = quantum / evc_grid_step(grid);
    int64_t slope = 0;
    int64_t level = 0;
    for (int i = -MARGIN; i < evc_grid_length(grid); i++) {
        level += slope;
        slope += sum[i];
        if (i >= 0)
            current[i] += (float)((double)level * scale);
    }
}
