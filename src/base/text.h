/* Building and inspecting UTF-8 text. */
#ifndef EVC_BASE_TEXT_H
#define EVC_BASE_TEXT_H

#include "base/arena.h"

#include <stdint.h>

typedef struct {
    evc_arena *arena;
    char *bytes; /* always terminated */
    size_t length, capacity;
} evc_text;

evc_text evc_text_new(evc_arena *arena);
/* Makes room for this many more bytes. */
void evc_text_reserve(evc_text *text, size_t length);

/* These three are inline, as the readers call them for every token. */
static inline void evc_text_bytes(evc_text *text, const char *bytes, size_t length) {
    if (text->length + length >= text->capacity)
        evc_text_reserve(text, length);
    char *end = text->bytes + text->length;
    text->length += length;
    memcpy(end, bytes, length);
    end[length] = '\0';
}

static inline void evc_text_add(evc_text *text, const char *string) {
    evc_text_bytes(text, string, strlen(string));
}

/* Keeps the memory. */
static inline void evc_text_clear(evc_text *text) {
    text->length = 0;
    text->bytes[0] = '\0';
}

void evc_text_printf(evc_text *text, const char *format, ...) EVC_PRINTF(2, 3);
void evc_text_repeat(evc_text *text, char character, int count);
void evc_text_character(evc_text *text, uint32_t code);
/* Adds a string, after the separator unless the text is still empty. */
void evc_text_join(evc_text *text, const char *separator, const char *string);

/* The length of the character at `bytes`, or 0 if it is not valid UTF-8. */
size_t evc_utf8_decode(const char *bytes, size_t available, uint32_t *code);
/* The number of characters, for aligning columns. */
int evc_utf8_width(const char *string);
char *evc_lowercase(evc_arena *arena, const char *string);
char *evc_trimmed(evc_arena *arena, const char *string);
/* Ignores letter case. */
bool evc_ends_with(const char *string, const char *suffix);
/* "1 module", "2 modules". */
const char *evc_counted(evc_arena *arena, int count, const char *noun);

#endif
