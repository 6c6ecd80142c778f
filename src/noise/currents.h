/* Supply currents over a run of cycles. */
#ifndef EVC_NOISE_CURRENTS_H
#define EVC_NOISE_CURRENTS_H

#include "db/noise.h"

#include <stdint.h>

typedef struct {
    double period;
    int cycles, samples; /* in each cycle */
} evc_time_grid;

static inline int evc_grid_length(evc_time_grid grid) {
    return grid.cycles * grid.samples;
}

static inline double evc_grid_step(evc_time_grid grid) {
    return grid.period / grid.samples;
}

/* At least as many samples as the step asks for, and a number that the FFT likes. */
bool evc_plan_grid(evc_ctx *ctx, double period, double step, int cycles, evc_time_grid *grid);

/* In mA. There is one more group than regions, for the ports and all that no skew moves. */
typedef struct {
    evc_time_grid grid;
    int groups; /* 0 if only the total was wanted */
    const float **of_group;
    const float *total;
} evc_currents;

/* Each region's imported current, later by its skew. What leaves the run's end comes in at its
 * start. */
evc_currents evc_shift_currents(evc_arena *arena, const evc_imported_currents *imported,
                                const double *skews);

/* A triangle of current. Its sides are whole samples and its slopes whole numbers, so that a sum of
 * any number of them is exact. */
typedef struct {
    int64_t unit;
    uint16_t before, after;
} evc_pulse;

enum { EVC_WIDEST_SIDE = 1024 };

evc_pulse evc_make_pulse(double charge, double before, double after, double step);
double evc_pulse_charge(evc_pulse pulse);

/* Holds second differences, so that a pulse of any width takes six additions. */
int64_t *evc_new_pulse_sum(evc_arena *arena, evc_time_grid grid);

/* `peak` is in samples, and within the grid. */
static inline void evc_add_pulse(int64_t *sum, evc_pulse pulse, double peak) {
    const int sample = (int)peak;
    const int64_t later = (int64_t)((double)pulse.unit * (peak - sample));
    const int64_t shares[] = {pulse.unit - later, later};
    for (int i = 0; i < 2; i++) {
        sum[sample + i - pulse.before] += shares[i] * pulse.after;
        sum[sample + i] -= shares[i] * (pulse.before + pulse.after);
        sum[sample + i + pulse.after] += shares[i] * pulse.before;
    }
}

/* Adds the pulses to a waveform. */
void evc_integrate_pulses(const int64_t *sum, evc_time_grid grid, float *current);

#endif
