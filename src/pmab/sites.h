/* Where PMABs go, and which chain each power mode selects in each. */
#ifndef EVC_PMAB_SITES_H
#define EVC_PMAB_SITES_H

#include "pmab/pmab.h"

typedef struct {
    int node;
    evc_pmab *pmab;  /* the database's own, whose chains are still empty */
    int first_chain; /* chains are also numbered across all sites */
    int above;       /* the nearest site towards the root, or EVC_NONE */
} evc_site;

typedef struct {
    EVC_VEC(evc_site) sites;
    int chain_count;
    evc_ints sinks;
    int *site_above; /* by node: the nearest site at or above it, or EVC_NONE */
    int modes;
    const double **arrival; /* by mode, then node: with multiplexers, but with empty chains */
} evc_layout;

/* Puts PMABs with empty chains into the tree. */
bool evc_lay_out_pmabs(evc_ctx *ctx, evc_db *db, const evc_pmab_request *request,
                       evc_layout *layout);

static inline int evc_chain_in_mode(const evc_layout *layout, int site, int mode) {
    return layout->sites.items[site].first_chain +
           layout->sites.items[site].pmab->chain_of_mode[mode];
}

#endif
