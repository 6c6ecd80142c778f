/* Activity patterns: one bit per step, step 1 in bit 0. Bits past the last step are always 0. */
#ifndef EVC_BASE_BITS_H
#define EVC_BASE_BITS_H

#include "base/arena.h"

#include <stdint.h>

typedef uint64_t evc_word;
enum { EVC_WORD_BITS = 64 };

static inline int evc_words_for(int steps) {
    return (steps + EVC_WORD_BITS - 1) / EVC_WORD_BITS;
}

static inline bool evc_bit(const evc_word *bits, int index) {
    return bits[index >> 6] >> (index & 63) & 1;
}

static inline void evc_bit_set(evc_word *bits, int index) {
    bits[index >> 6] |= (evc_word)1 << (index & 63);
}

static inline void evc_bit_flip(evc_word *bits, int index) {
    bits[index >> 6] ^= (evc_word)1 << (index & 63);
}

/* Patterns of one length, one after the other. */
typedef struct {
    evc_word *bits;
    int words;
} evc_patterns;

static inline evc_word *evc_pattern(evc_patterns patterns, int index) {
    return patterns.bits + (ptrdiff_t)index * patterns.words;
}

evc_patterns evc_patterns_new(evc_arena *arena, int count, int steps);
void evc_bits_fill(evc_word *bits, int first, int count);
void evc_bits_or(evc_word *into, const evc_word *from, int words);
int evc_bits_count(const evc_word *bits, int words);
/* Changes from one step to the next, the last step being followed by the first. */
int evc_bits_transitions(const evc_word *bits, int steps);
/* "1101", step 1 first. */
char *evc_bits_text(evc_arena *arena, const evc_word *bits, int steps);

#endif
