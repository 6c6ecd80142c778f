/* Graph files. Every format is read into, and written from, one neutral draft. */
#ifndef EVC_IO_DFG_FILE_H
#define EVC_IO_DFG_FILE_H

#include "base/input.h"
#include "db/db.h"

typedef struct {
    const char *name, *type;
    int step;                         /* 0 if not given */
    const char *module, *module_type; /* NULL if not given */
    int line;                         /* 0 if not known */
} evc_draft_operation;

typedef struct {
    int from, to, distance, line;
} evc_draft_edge;

typedef struct {
    const char *path;
    const char *name;      /* may be NULL */
    int steps;             /* 0 if not given */
    bool cycles_are_loops; /* the dialect marks no loop-carried edge, so back edges are them */
    EVC_TABLE(evc_draft_operation) operations;
    EVC_VEC(evc_draft_edge) edges;
} evc_draft;

typedef enum { EVC_DFG_DOT, EVC_DFG_GRAPHML, EVC_DFG_XML } evc_dfg_format;
extern const char *const evc_dfg_format_names[];

/* Tells the format by content. The draft lives in scratch memory. */
bool evc_read_dfg_file(evc_ctx *ctx, const char *path, evc_draft *draft);
evc_dfg_format evc_dfg_format_of(const char *path);
bool evc_write_dfg_file(evc_ctx *ctx, const evc_db *db, const char *path, evc_dfg_format format);

#endif
