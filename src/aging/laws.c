#include "aging/laws.h"

#include <math.h>

static const double boltzmann = 8.617333262e-5; /* eV/K */
static const double room_kelvin = 300;
static const double least_overdrive = 0.05;
/* The conditions at which -nbti_shift and -hci_slowdown are stated. */
static const double reference_years = 10, reference_frequency = 500, reference_load_delay = 0.05;

bool evc_resolve_laws(evc_ctx *ctx, const evc_db *db, evc_laws *laws) {
    const evc_aging_model *model = &db->setup.aging;
    const evc_corner *corner = evc_active_corner(&db->libraries);
    double *of = laws->of;
    for (int c = 0; c < EVC_CONSTANT_COUNT; c++)
        of[c] = model->given[c] ? model->constants[c] : evc_constants[c].fallback;
    for (int m = 0; m < EVC_MECHANISMS; m++)
        laws->acts[m] = !model->without[m];
    laws->library_temperature = corner ? corner->first->temperature : 25;
    if (isnan(of[EVC_NOMINAL_SUPPLY]))
        of[EVC_NOMINAL_SUPPLY] = corner ? corner->first->voltage : 1;
    if (isnan(of[EVC_SUPPLY]))
        of[EVC_SUPPLY] = of[EVC_NOMINAL_SUPPLY];
    if (isnan(of[EVC_THRESHOLD]))
        of[EVC_THRESHOLD] = 0.22 * of[EVC_NOMINAL_SUPPLY];
    for (evc_constant c = EVC_FALL_SENSITIVITY; c <= EVC_INVERTER_SENSITIVITY; c++)
        of[c] = isnan(of[c]) ? of[EVC_SENSITIVITY] : of[c];
    if (of[EVC_THRESHOLD] >= fmin(of[EVC_SUPPLY], of[EVC_NOMINAL_SUPPLY]))
        return evc_fail(
            ctx, EVC_MSG_VALUE,
            "the threshold of %g V must be below the supply of %g V; see set_aging_model",
            of[EVC_THRESHOLD], fmin(of[EVC_SUPPLY], of[EVC_NOMINAL_SUPPLY]));
    if (of[EVC_ACTIVATION_ENERGY] > 5 || fabs(of[EVC_DELAY_PER_KELVIN]) > 0.1)
        return evc_fail(ctx, EVC_MSG_VALUE,
                        "-activation_energy is limited to 5 and -delay_per_kelvin to 0.1");
    return (of[EVC_LIFETIME] > 0 && of[EVC_TIME_EXPONENT] > 0) ||
           evc_fail(ctx, EVC_MSG_VALUE, "-lifetime and -time_exponent must be above 0");
}

/* The paper's parabola was fitted from 300 K up and turns over at 248 K, so a colder mean is raised
 * by as much as one of 300 K would be. */
double evc_effective_temperature(evc_heat heat) {
    static const double a = 1.98e-4;
    static const double b = -9.83e-2;
    const double above_vertex = fmax(heat.mean + EVC_ZERO_CELSIUS, room_kelvin) + b / (2 * a);
    return heat.mean + (hypot(above_vertex, heat.sigma) - above_vertex);
}

double evc_overdrive(const evc_laws *laws, double supply, double celsius) {
    const double threshold =
        laws->of[EVC_THRESHOLD] -
        laws->of[EVC_THRESHOLD_SLOPE] * (celsius + EVC_ZERO_CELSIUS - room_kelvin);
    return fmax(supply - threshold, least_overdrive);
}

/* The NBTI paper's equation 1, relative to the reference, with time and duty from the long-term
 * model that it cites. That model has no bound at constant stress, so the static ratio caps it. */
double evc_threshold_shift(const evc_laws *laws, const evc_exposure *exposure) {
    const double *of = laws->of;
    const double n = of[EVC_TIME_EXPONENT];
    const double field = evc_overdrive(laws, exposure->supply, exposure->temperature) /
                         evc_overdrive(laws, of[EVC_NOMINAL_SUPPLY], of[EVC_REFERENCE_TEMPERATURE]);
    const double cooler = 1 / (exposure->temperature + EVC_ZERO_CELSIUS) -
                          1 / (of[EVC_REFERENCE_TEMPERATURE] + EVC_ZERO_CELSIUS);
    const double rate = field * field * exp(-2 * of[EVC_ACTIVATION_ENERGY] * cooler / boltzmann);
    const double duty =
        exposure->duty < 1 ? pow(fmax(exposure->duty, 0) / (1 - exposure->duty), n) : INFINITY;
    return of[EVC_NBTI_SHIFT] * pow(rate * exposure->years / reference_years, n) *
           fmin(duty, fmax(of[EVC_STATIC_RATIO], 1));
}

double evc_overdrive_loss(const evc_laws *laws, const evc_exposure *exposure) {
    const double warmer = exposure->temperature - laws->of[EVC_REFERENCE_TEMPERATURE];
    return fmax(0, 1 + laws->of[EVC_SENSITIVITY_PER_KELVIN] * warmer) *
           evc_threshold_shift(laws, exposure) /
           evc_overdrive(laws, exposure->supply, exposure->temperature);
}

/* The anti-aging paper's section 3: switchings, times load, over drive strength. */
double evc_hci_slowdown(const evc_laws *laws, const evc_exposure *exposure, double load_delay) {
    const double switchings =
        exposure->years / reference_years * exposure->frequency / reference_frequency;
    return laws->of[EVC_HCI_SLOWDOWN] * switchings * load_delay / reference_load_delay;
}

static double squared_log(double ratio) {
    return log(ratio) * log(ratio);
}

/* How far apart two exposures are: one for a factor of e in time or duty, or for 30 K. */
static double squared_distance(evc_mechanism mechanism, const evc_exposure *a,
                               const evc_exposure *b) {
    if (mechanism == EVC_HCI)
        return squared_log(a->years * a->frequency / (b->years * b->frequency));
    const double warmer = (a->temperature - b->temperature) / 30;
    return squared_log(a->years / b->years) + squared_log(a->duty / b->duty) + warmer * warmer;
}

double evc_characterised_slowdown(const evc_laws *laws, const evc_characterised *all,
                                  const evc_ints *rows, evc_mechanism mechanism, evc_slope slope,
                                  const evc_exposure *exposure) {
    evc_laws shape = *laws; /* only ratios count, so a scale of 0 must not get in the way */
    shape.of[EVC_NBTI_SHIFT] = shape.of[EVC_HCI_SLOWDOWN] = 1;
    double sum = 0;
    double weights = 0;
    const double here = mechanism == EVC_NBTI ? evc_overdrive_loss(&shape, exposure)
                                              : evc_hci_slowdown(&shape, exposure, 1);
    for (int i = 0; i < rows->count; i++) {
        const evc_characterised *row = &all[rows->items[i]];
        const evc_exposure measured = {row->years, row->temperature, laws->of[EVC_NOMINAL_SUPPLY],
                                       slope == EVC_RISE ? row->duty : 1 - row->duty,
                                       row->frequency};
        const double there = mechanism == EVC_NBTI ? evc_overdrive_loss(&shape, &measured)
                                                   : evc_hci_slowdown(&shape, &measured, 1);
        if (row->mechanism != mechanism || !(there > 0))
            continue;
        if (!(here > 0))
            return 0;
        const double weight = 1 / (squared_distance(mechanism, exposure, &measured) + 1e-18);
        sum += weight * row->slowdown[slope] * here / there;
        weights += weight;
    }
    return weights > 0 ? sum / weights : NAN;
}
