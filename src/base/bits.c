#include "base/bits.h"

evc_patterns evc_patterns_new(evc_arena *arena, int count, int steps) {
    const int words = evc_words_for(steps);
    return (evc_patterns){EVC_NEW(arena, evc_word, (size_t)count * (size_t)words), words};
}

void evc_bits_fill(evc_word *bits, int first, int count) {
    for (int i = first; i < first + count; i++)
        evc_bit_set(bits, i);
}

void evc_bits_or(evc_word *into, const evc_word *from, int words) {
    for (int w = 0; w < words; w++)
        into[w] |= from[w];
}

int evc_bits_count(const evc_word *bits, int words) {
    int count = 0;
    for (int w = 0; w < words; w++)
        count += __builtin_popcountll(bits[w]);
    return count;
}

int evc_bits_transitions(const evc_word *bits, int steps) {
    if (steps == 0)
        return 0;
    int rises = 0;
    evc_word before = evc_bit(bits, steps - 1);
    for (int w = 0; w < evc_words_for(steps); w++) {
        rises += __builtin_popcountll(bits[w] & ~(bits[w] << 1 | before));
        before = bits[w] >> 63;
    }
    return 2 * rises;
}

char *evc_bits_text(evc_arena *arena, const evc_word *bits, int steps) {
    char *text = EVC_NEW(arena, char, steps + 1);
    for (int i = 0; i < steps; i++)
        text[i] = evc_bit(bits, i) ? '1' : '0';
    return text;
}
