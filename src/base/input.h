/* The one way text comes in. Whatever was saved (gzip, a byte-order mark, UTF-16, Windows-1252 or
 * Latin-1, CRLF or CR), readers see UTF-8 with LF line ends and no NUL. */
#ifndef EVC_BASE_INPUT_H
#define EVC_BASE_INPUT_H

#include "base/context.h"
#include "base/text.h"

typedef struct {
    const char *path;
    const char *text;
    size_t length;
} evc_source;

/* The text lives in the context's scratch memory. */
bool evc_read_source(evc_ctx *ctx, const char *path, evc_source *source);
/* The line, from 1, on which an offset into the text lies. */
int evc_source_line(const evc_source *source, size_t offset);

#endif
