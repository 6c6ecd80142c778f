/* The engine without Tcl: what 5% more clock power does for a graph's aging skew.
 *
 *     cc balance.c $(pkg-config --cflags --libs evenclock) -o balance
 *     ./balance ../diffeq/diffeq.dot */
#include <evenclock/evenclock.h>

#include <math.h>
#include <stdio.h>

static bool optimise(evenclock_design *design, evenclock_objective objective,
                     double max_clock_power, double *clock_power) {
    bool proven = false;
    double skew = 0;
    return evenclock_bind_modules(design, objective, max_clock_power, INFINITY, &proven) &&
           evenclock_get_metric(design, "clock_power", clock_power) &&
           evenclock_get_metric(design, "aging_skew", &skew) &&
           printf("%g uW, %g ps%s\n", *clock_power, 1000 * skew, proven ? ", optimal" : "") > 0;
}

int main(int argc, char **argv) {
    if (argc != 2) {
        (void)fputs("usage: balance graph.dot\n", stderr);
        return 2;
    }
    evenclock_design *design = evenclock_new();
    if (!design)
        return 1;
    double power = 0;
    const bool ok = evenclock_read_dfg(design, argv[1]) && evenclock_schedule_dfg(design, 0) &&
                    optimise(design, EVENCLOCK_LEAST_POWER, INFINITY, &power) &&
                    optimise(design, EVENCLOCK_LEAST_AGING_SKEW, 1.05 * power, &power);
    if (!ok)
        (void)fprintf(stderr, "%s\n", evenclock_error(design));
    evenclock_free(design);
    return !ok;
}
