/* What the parts of the Verilog reader share. */
#ifndef EVC_IO_VERILOG_PARSER_H
#define EVC_IO_VERILOG_PARSER_H

#include "db/circuit.h"
#include "io/scanner.h"

enum { EVC_MAX_BUS_BITS = 1 << 20 };

typedef struct {
    evc_scanner *s;
    evc_arena *arena; /* the database's */
    evc_circuit *circuit;
    evc_ints bits; /* of the expressions parsed, the most significant first */
    evc_text name;
    evc_names macros;
    int conditionals; /* `ifdef branches that have been entered */
} evc_verilog;

/* Takes a name, which lasts until the next is taken. */
const char *evc_verilog_name(evc_verilog *v, const char *what);
int evc_verilog_integer(evc_verilog *v);
/* Appends to `bits`. */
void evc_verilog_expression(evc_verilog *v, int depth);
/* Obeys compiler directives until the token is something else. */
void evc_verilog_directives(evc_verilog *v);
/* Fails if the circuit has grown too large. */
void evc_verilog_check_size(evc_verilog *v);

#endif
