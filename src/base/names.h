/* Names: a table from name to index, what a name may hold, and matching. */
#ifndef EVC_BASE_NAMES_H
#define EVC_BASE_NAMES_H

#include "base/context.h"

/* Restoring an earlier copy of this struct forgets the names added since, which is how a database
 * transaction rolls back. */
typedef struct {
    evc_strings list;
    struct evc_name_slots *slots;
} evc_names;

/* An array whose items can be found by name. */
#define EVC_TABLE(type)                                                                            \
    struct {                                                                                       \
        type *items;                                                                               \
        int count, capacity;                                                                       \
        evc_names names;                                                                           \
    }
/* Appends an item, whose name must be new; the name is copied. */
#define EVC_TABLE_ADD(arena, table, item)                                                          \
    do {                                                                                           \
        EVC_PUSH(arena, table, item);                                                              \
        (table).items[(table).count - 1].name = evc_names_add(arena, &(table).names, (item).name); \
    } while (0)

int evc_names_find(const evc_names *names, const char *name);
/* For a name that is the start of a longer string. */
int evc_names_find_bytes(const evc_names *names, const char *name, size_t length);
/* Gives a name that is not in the table the next index, and returns the table's own copy. */
const char *evc_names_add(evc_arena *arena, evc_names *names, const char *name);
/* The index of a name, which is added if it is new. */
int evc_names_intern(evc_arena *arena, evc_names *names, const char *name);
/* The index of a name; else EVC_NONE and an error that suggests the nearest `noun`. */
int evc_names_require(evc_ctx *ctx, const evc_names *names, const char *noun, const char *name);
/* Appends the indices of names and patterns, each of which must match, in the order given. */
bool evc_names_resolve(evc_ctx *ctx, const evc_strings *words, const evc_names *names,
                       const char *noun, evc_ints *indices);
/* Checks that a name is legal and not yet taken by another `noun`. */
bool evc_names_admit(evc_ctx *ctx, const evc_names *names, const char *noun, const char *name);

/* A name is UTF-8, not empty, and free of what XML cannot carry. */
bool evc_check_name(evc_ctx *ctx, const char *noun, const char *name);
/* What follows the last slash, or all of a name that has none. */
const char *evc_last_part(const char *name);
/* Only * and ? are special, so that bus names such as a[3] match themselves. */
bool evc_glob_match(const char *pattern, const char *name);
/* "; did you mean X?" for the nearest candidate, or "" if none is near. */
const char *evc_suggest(evc_arena *arena, const char *word, const char *const *candidates,
                        int count);
/* The index of a word in a list that ends with NULL, or EVC_NONE. */
int evc_word_index(const char *const *words, const char *word);

#endif
