#include "base/text.h"

#include <ctype.h>
#include <stdio.h>
#include <strings.h>

evc_text evc_text_new(evc_arena *arena) {
    enum { FIRST_CAPACITY = 32 };
    return (evc_text){arena, EVC_NEW(arena, char, FIRST_CAPACITY), 0, FIRST_CAPACITY};
}

void evc_text_reserve(evc_text *text, size_t length) {
    const size_t capacity = 2 * text->capacity + length;
    text->bytes = memcpy(EVC_NEW(text->arena, char, capacity), text->bytes, text->length);
    text->capacity = capacity;
}

void evc_text_printf(evc_text *text, const char *format, ...) {
    char line[256]; /* most pieces fit, and then leave nothing behind in the arena */
    va_list arguments;
    va_start(arguments, format);
    const int length = vsnprintf(line, sizeof line, format, arguments);
    va_end(arguments);
    va_start(arguments, format);
    const bool fits = length >= 0 && length < (int)sizeof line;
    const char *piece = fits ? line : evc_vformat(text->arena, format, arguments);
    va_end(arguments);
    evc_text_add(text, piece);
}

void evc_text_repeat(evc_text *text, char character, int count) {
    for (int i = 0; i < count; i++)
        evc_text_bytes(text, &character, 1);
}

void evc_text_character(evc_text *text, uint32_t code) {
    static const uint32_t lead[] = {0x00, 0xC0, 0xE0, 0xF0};
    const int tail = (code >= 0x80) + (code >= 0x800) + (code >= 0x10000);
    char bytes[4] = {(char)(lead[tail] | code >> 6 * tail)};
    for (int i = 1; i <= tail; i++)
        bytes[i] = (char)(0x80 | (code >> 6 * (tail - i) & 0x3F));
    evc_text_bytes(text, bytes, (size_t)tail + 1);
}

void evc_text_join(evc_text *text, const char *separator, const char *string) {
    if (text->length > 0)
        evc_text_add(text, separator);
    evc_text_add(text, string);
}

size_t evc_utf8_decode(const char *bytes, size_t available, uint32_t *code) {
    static const uint32_t least[] = {0, 0x80, 0x800, 0x10000};
    const unsigned char first = (unsigned char)bytes[0];
    const size_t tail = (size_t)(first >= 0xC0) + (first >= 0xE0) + (first >= 0xF0);
    if (tail >= available || first >= 0xF8 || (first & 0xC0) == 0x80)
        return 0;
    *code = tail ? first & (0x3FU >> tail) : first;
    for (size_t i = 1; i <= tail; i++) {
        if (((unsigned char)bytes[i] & 0xC0) != 0x80)
            return 0;
        *code = *code << 6 | ((unsigned char)bytes[i] & 0x3FU);
    }
    const bool surrogate = *code >= 0xD800 && *code <= 0xDFFF;
    return *code < least[tail] || *code > 0x10FFFF || surrogate ? 0 : tail + 1;
}

int evc_utf8_width(const char *string) {
    int width = 0;
    for (; *string; string++)
        width += ((unsigned char)*string & 0xC0) != 0x80;
    return width;
}

char *evc_lowercase(evc_arena *arena, const char *string) {
    char *lower = evc_strdup(arena, string);
    for (char *at = lower; *at; at++)
        if (*at >= 'A' && *at <= 'Z')
            *at = (char)(*at - 'A' + 'a');
    return lower;
}

char *evc_trimmed(evc_arena *arena, const char *string) {
    while (isspace((unsigned char)*string))
        string++;
    size_t length = strlen(string);
    while (length > 0 && isspace((unsigned char)string[length - 1]))
        length--;
    return evc_strndup(arena, string, length);
}

bool evc_ends_with(const char *string, const char *suffix) {
    const size_t length = strlen(string);
    const size_t tail = strlen(suffix);
    return length >= tail && strcasecmp(string + length - tail, suffix) == 0;
}

const char *evc_counted(evc_arena *arena, int count, const char *noun) {
    return evc_format(arena, "%d %s%s", count, noun, count == 1 ? "" : "s");
}
