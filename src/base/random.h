/* SplitMix64: small, fast, and the same on every machine. */
#ifndef EVC_BASE_RANDOM_H
#define EVC_BASE_RANDOM_H

#include <stdint.h>

typedef struct {
    uint64_t state;
} evc_random;

static inline uint64_t evc_mix(uint64_t z) {
    z = (z ^ z >> 30) * 0xbf58476d1ce4e5b9U;
    z = (z ^ z >> 27) * 0x94d049bb133111ebU;
    return z ^ z >> 31;
}

static inline uint64_t evc_random_next(evc_random *random) {
    return evc_mix(random->state += 0x9e3779b97f4a7c15U);
}

/* From 0 to bound - 1. */
static inline int evc_random_below(evc_random *random, int bound) {
    return (int)((evc_random_next(random) >> 32) * (uint64_t)bound >> 32);
}

/* From 0 up to, and never reaching, 1. */
static inline double evc_random_fraction(evc_random *random) {
    return (double)(evc_random_next(random) >> 11) * 0x1p-53;
}

#endif
