/* The physical model: how much one cell slows. docs/aging.md gives the laws and their sources. */
#ifndef EVC_AGING_LAWS_H
#define EVC_AGING_LAWS_H

#include "db/db.h"

typedef struct {
    double of[EVC_CONSTANT_COUNT]; /* with the defaults filled in */
    bool acts[EVC_MECHANISMS];
    double library_temperature; /* at which the nominal delays hold */
} evc_laws;

bool evc_resolve_laws(evc_ctx *ctx, const evc_db *db, evc_laws *laws);

/* The steady temperature that ages a transistor as a Gaussian spread does: the NBTI paper's
 * equation 6. */
double evc_effective_temperature(evc_heat heat);

/* What a transistor has been through. */
typedef struct {
    double years, temperature, supply;
    double duty;      /* the share of the time for which it is on */
    double frequency; /* MHz, averaged over stops */
} evc_exposure;

/* A PMOS's loss of threshold, in V. */
double evc_threshold_shift(const evc_laws *laws, const evc_exposure *exposure);
/* The supply less the threshold. */
double evc_overdrive(const evc_laws *laws, double supply, double celsius);
/* The shift as a share of that. Times a sensitivity, it is NBTI's slowdown. */
double evc_overdrive_loss(const evc_laws *laws, const evc_exposure *exposure);
/* As a share of a cell's fresh delay. `load_delay` is its load times its drive resistance. */
double evc_hci_slowdown(const evc_laws *laws, const evc_exposure *exposure, double load_delay);
/* From a cell's characterised rows, or NAN if none is of this mechanism. Each row is scaled to the
 * exposure by the laws, and counts for more the less it has to be scaled. */
double evc_characterised_slowdown(const evc_laws *laws, const evc_characterised *all,
                                  const evc_ints *rows, evc_mechanism mechanism, evc_slope slope,
                                  const evc_exposure *exposure);

#endif
