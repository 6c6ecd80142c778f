/* A mixed integer linear program, always minimised. Add terms, then close them as a row or as the
 * objective. */
#ifndef EVC_MILP_MODEL_H
#define EVC_MILP_MODEL_H

#include "base/context.h"

typedef enum { EVC_CONTINUOUS, EVC_INTEGER } evc_domain;
typedef enum { EVC_AT_MOST, EVC_EQUAL, EVC_AT_LEAST } evc_sense;

/* Spelled out only if the model is written: {"active", 2, {3, 7}} is active_3_7. */
typedef struct {
    const char *stem;
    int count;
    int index[4];
} evc_label;
#define EVC_LABEL(stem, ...) ((evc_label){stem, EVC_COUNT(((int[]){__VA_ARGS__})), {__VA_ARGS__}})

typedef struct {
    evc_label label;
    evc_domain domain;
    double lower, upper, cost;
    int last_term; /* lets a repeated variable merge into one term */
} evc_variable;

typedef struct {
    int variable;
    double coefficient;
} evc_term;

typedef struct {
    const char *family;
    evc_sense sense;
    double limit;
    int first_term, end_term;
} evc_row;

typedef struct {
    evc_arena *arena;
    EVC_VEC(evc_variable) variables;
    EVC_VEC(evc_term) terms;
    EVC_VEC(evc_row) rows;
    int first_open_term;
    double constant; /* of the objective */
} evc_milp;

evc_milp *evc_milp_new(evc_arena *arena);
int evc_milp_variable(evc_milp *model, evc_label label, evc_domain domain, double lower,
                      double upper);
int evc_milp_binary(evc_milp *model, evc_label label);
void evc_milp_fix(evc_milp *model, int variable, double value);

/* EVC_NONE stands for a variable that is always 0, and adds nothing. */
void evc_milp_term(evc_milp *model, double coefficient, int variable);
void evc_milp_row(evc_milp *model, const char *family, evc_sense sense, double limit);
/* The row smaller <= larger. */
void evc_milp_order(evc_milp *model, const char *family, int smaller, int larger);
void evc_milp_minimize(evc_milp *model, double constant);

/* In CPLEX LP format, which most solvers read. */
bool evc_milp_write(evc_ctx *ctx, const evc_milp *model, const char *path);

#endif
