/* The aging model's sensitivities, from simulations of single cells on the user's models. */
#ifndef EVC_HARDWARE_CALIBRATE_H
#define EVC_HARDWARE_CALIBRATE_H

#include "db/db.h"

typedef struct evc_simulator evc_simulator;
struct evc_simulator {
    /* What the simulator prints for a deck; NULL comes with an error. */
    const char *(*run)(evc_simulator *self, const char *deck);
};

/* Sets the constants that it measures, and how write_spice tunes its cells. */
bool evc_calibrate(evc_ctx *ctx, evc_db *db, evc_simulator *simulator);

#endif
