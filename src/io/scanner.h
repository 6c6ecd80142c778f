/* Splits a stream into tokens, for Liberty, Verilog, SPEF, DEF, SAIF and VCD alike.
 *
 * The first error sticks: after it every token is the end, so a parser's loops run out by
 * themselves, and it looks at `failed` once, when it is done. */
#ifndef EVC_IO_SCANNER_H
#define EVC_IO_SCANNER_H

#include "base/input.h"

typedef enum {
    EVC_BACKSLASH_PLAIN,
    EVC_BACKSLASH_JOINS_LINES,
    EVC_BACKSLASH_QUOTES_NEXT, /* it stays in the word; see evc_add_unescaped */
    EVC_BACKSLASH_STARTS_NAME,
} evc_backslash;

/* A comment can start wherever a token can. */
typedef struct {
    const char *marks; /* characters that are tokens by themselves */
    evc_backslash backslash;
    bool strings, c_comments, hash_comments;
    bool attributes; /* Verilog's, which count as comments */
} evc_dialect;

typedef enum {
    EVC_TOKEN_END,
    EVC_TOKEN_WORD,
    EVC_TOKEN_STRING,
    EVC_TOKEN_ESCAPED,
    EVC_TOKEN_MARK
} evc_token;

typedef struct {
    evc_ctx *ctx;
    bool failed;

    evc_token token;
    evc_text text; /* overwritten by the next token */
    int line;
    bool starts_line;

    evc_stream *stream;
    const evc_dialect *dialect;
    const char *at;
    int next_line;
    unsigned char classes[256];
    bool may_start_blank[256]; /* or a comment */
} evc_scanner;

/* Stands on the first token. A NULL stream, whose error is set, gives a scanner that has failed. */
evc_scanner *evc_scanner_new(evc_ctx *ctx, evc_stream *stream, const evc_dialect *dialect);
void evc_scan(evc_scanner *s);

static inline bool evc_at_end(const evc_scanner *s) {
    return s->token == EVC_TOKEN_END;
}

static inline bool evc_at_mark(const evc_scanner *s, char mark) {
    return s->token == EVC_TOKEN_MARK && s->text.bytes[0] == mark;
}

static inline bool evc_at_word(const evc_scanner *s, const char *word) {
    return s->token == EVC_TOKEN_WORD && s->text.bytes[0] == word[0] &&
           strcmp(s->text.bytes, word) == 0;
}

/* These move on if the token is the one asked for. Otherwise `take` returns false, and `expect`
 * fails as well. */
bool evc_take_mark(evc_scanner *s, char mark);
bool evc_take_word(evc_scanner *s, const char *word);
bool evc_expect_mark(evc_scanner *s, char mark);
double evc_expect_number(evc_scanner *s, const char *what);
/* Moves past the next `mark`, or past the `close` that matches an `open` already taken. */
void evc_skip_past(evc_scanner *s, char mark);
void evc_skip_nested(evc_scanner *s, char open, char close);
void evc_skip_line(evc_scanner *s);

/* These name the file and the token's line, and return false. */
bool evc_scan_fail(evc_scanner *s, evc_message id, const char *format, ...) EVC_PRINTF(3, 4);
bool evc_scan_expected(evc_scanner *s, const char *what);
/* For an error that is set already. */
bool evc_scan_abandon(evc_scanner *s);

/* Appends a word without its quoting backslashes. A character of `from` that is not quoted becomes
 * that of `to` in the same place. */
void evc_add_unescaped(evc_text *out, const char *word, const char *from, const char *to);
/* The other way: a backslash before all but letters, digits, underscores and those in `plain`. */
void evc_add_escaped(evc_text *out, const char *name, const char *plain);

#endif
