#include "timing/waveform.h"

#include <math.h>

enum { MAX_ROUNDS = 60 };
static const double precision = 1e-7;
static const double negligible = 1e-3;

static evc_waveform shaped(evc_waveform w) {
    for (int i = 0; i < w.order; i++) {
        w.residues[i] = 1 - w.zero / w.poles[i];
        for (int j = 0; j < w.order; j++)
            w.residues[i] /= i == j ? 1 : 1 - w.poles[j] / w.poles[i];
    }
    return w;
}

/* How far the response to an endless ramp of slope 1 lags behind it, and how fast that grows. */
static double lag(const evc_waveform *w, double time, double *growth) {
    double sum = 0;
    *growth = 0;
    for (int i = 0; i < w->order; i++) {
        const double decay = expm1(-time / w->poles[i]);
        sum -= w->residues[i] * w->poles[i] * decay;
        *growth += w->residues[i] * (1 + decay);
    }
    return sum;
}

static double level_at(const evc_waveform *w, double time, double *slope) {
    double growth = 0;
    double level = time - lag(w, time, &growth);
    *slope = 1 - growth;
    if (time > w->ramp) {
        level -= time - w->ramp - lag(w, time - w->ramp, &growth);
        *slope -= 1 - growth;
    }
    *slope /= w->ramp;
    return level / w->ramp;
}

/* Newton's method, kept inside a bracket. */
static double crossing(const evc_waveform *w, double level) {
    double settling = 0;
    for (int i = 0; i < w->order; i++)
        settling += w->poles[i];
    double low = 0;
    double high = w->ramp + 20 * settling;
    double time = level * (w->ramp + settling);
    for (int round = 0; round < MAX_ROUNDS; round++) {
        double slope = 0;
        const double excess = level_at(w, time, &slope) - level;
        *(excess > 0 ? &high : &low) = time;
        const double next = time - excess / slope;
        if (fabs(next - time) < precision * time)
            return next;
        time = next > low && next < high ? next : (low + high) / 2;
    }
    return time;
}

static double slew_of(const evc_waveform *w, const evc_thresholds *t) {
    return (crossing(w, t->upper) - crossing(w, t->lower)) / t->derate;
}

/* The ramp that takes a capacitor from the lower threshold to the middle as the table's slew says.
 * 0 if even a step would be too slow. */
static double fit_ramp(double time_constant, double slew, const evc_thresholds *t) {
    const double wanted = slew * t->derate * (t->middle - t->lower) / (t->upper - t->lower);
    evc_waveform w = shaped((evc_waveform){.poles = {time_constant}, .order = 1});
    double last = 0;
    double last_excess = time_constant * log((1 - t->lower) / (1 - t->middle)) - wanted;
    if (last_excess >= 0)
        return 0;
    double low = 0;
    double high = w.ramp = wanted / (t->middle - t->lower);
    for (int round = 0; round < MAX_ROUNDS; round++) {
        const double excess = crossing(&w, t->middle) - crossing(&w, t->lower) - wanted;
        if (fabs(excess) < 10 * precision * wanted)
            break;
        *(excess > 0 ? &high : &low) = w.ramp;
        const double next = w.ramp - excess * (w.ramp - last) / (excess - last_excess);
        last = w.ramp;
        last_excess = excess;
        w.ramp = next > low && next < high ? next : (low + high) / 2;
    }
    return w.ramp;
}

static evc_waveform through(evc_pi load, double resistance) {
    const double zero = load.resistance * load.far;
    if (load.near < negligible * load.far)
        return shaped(
            (evc_waveform){.zero = zero, .poles = {resistance * load.far + zero}, .order = 1});
    const double sum = resistance * evc_total_load(load) + zero;
    const double product = resistance * load.near * zero;
    const double slow = (sum + sqrt(sum * sum - 4 * product)) / 2;
    return shaped((evc_waveform){.zero = zero, .poles = {slow, product / slow}, .order = 2});
}

/* The current through the driver's resistor is the lag over that resistance, so this is in
 * proportion to the charge delivered by `time`. */
static double charge(const evc_waveform *w, double time) {
    double sum = 0;
    for (int i = 0; i < w->order; i++)
        sum += w->residues[i] * w->poles[i] * (time + w->poles[i] * expm1(-time / w->poles[i]));
    return sum;
}

double evc_drive_resistance(const evc_lookup *delay, double input_slew, double load) {
    const double lighter = 0.75 * load;
    const double step = fmax(0.1 * lighter, 1e-9);
    return fabs(evc_look_up(delay, input_slew, lighter + step) -
                evc_look_up(delay, input_slew, lighter)) /
           step;
}

evc_drive evc_drive_load(const evc_arc *arc, evc_slope slope, const evc_thresholds *thresholds,
                         double input_slew, evc_pi load) {
    static const double longest_averaging = 1.4; /* times the ramp */
    const evc_thresholds *t = thresholds;
    double effective = evc_total_load(load);
    const evc_drive lumped = {.delay = evc_look_up(arc->delay[slope], input_slew, effective),
                              .slew = fmax(0, evc_look_up(arc->slew[slope], input_slew, effective)),
                              .thresholds = t};
    if (load.resistance == 0 || load.far < negligible * load.near)
        return lumped;
    const double resistance = evc_drive_resistance(arc->delay[slope], input_slew, effective);
    if (resistance < 1e-5 || load.resistance < negligible * resistance)
        return lumped;
    evc_drive drive = {.thresholds = t, .shape = through(load, resistance)};
    evc_waveform fitted = {0};
    for (int round = 0; round < MAX_ROUNDS; round++) {
        const double slew = evc_look_up(arc->slew[slope], input_slew, effective);
        fitted = shaped((evc_waveform){.poles = {resistance * effective}, .order = 1});
        fitted.ramp = drive.shape.ramp = slew > 0 ? fit_ramp(fitted.poles[0], slew, t) : 0;
        if (fitted.ramp == 0)
            return lumped;
        const double time = fmin(slew / (t->upper - t->lower), longest_averaging * fitted.ramp);
        const double ratio = charge(&drive.shape, time) / charge(&fitted, time);
        if (drive.shape.order == 1 || fabs(ratio - 1) < 100 * precision)
            break;
        effective *= ratio;
    }
    drive.middle = crossing(&drive.shape, t->middle);
    drive.slew = slew_of(&drive.shape, t);
    drive.delay = evc_look_up(arc->delay[slope], input_slew, effective);
    if (drive.shape.order ==
        1) /* all the load is behind the resistor, which speeds the driver up */
        drive.delay += drive.middle - crossing(&fitted, t->middle);
    return isfinite(drive.delay + drive.slew) ? drive : lumped;
}

evc_response_time evc_reach_pin(const evc_drive *drive, double elmore) {
    if (drive->shape.order == 0 || elmore <= negligible * drive->slew)
        return (evc_response_time){elmore, drive->slew};
    evc_waveform w = drive->shape;
    for (int i = 0; i < w.order; i++) /* equal poles have no residues */
        elmore *= fabs(elmore / w.poles[i] - 1) < 1e-5 ? 1 + 1e-4 : 1;
    w.poles[w.order++] = elmore;
    w = shaped(w);
    return (evc_response_time){fmax(0, crossing(&w, drive->thresholds->middle) - drive->middle),
                               fmax(drive->slew, slew_of(&w, drive->thresholds))};
}
