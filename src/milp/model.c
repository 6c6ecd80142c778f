#include "milp/model.h"

evc_milp *evc_milp_new(evc_arena *arena) {
    evc_milp *model = EVC_NEW(arena, evc_milp, 1);
    model->arena = arena;
    return model;
}

int evc_milp_variable(evc_milp *model, evc_label label, evc_domain domain, double lower,
                      double upper) {
    EVC_PUSH(model->arena, model->variables,
             (evc_variable){label, domain, lower, upper, 0, EVC_NONE});
    return model->variables.count - 1;
}

int evc_milp_binary(evc_milp *model, evc_label label) {
    return evc_milp_variable(model, label, EVC_INTEGER, 0, 1);
}

void evc_milp_fix(evc_milp *model, int variable, double value) {
    if (variable == EVC_NONE)
        return;
    model->variables.items[variable].lower = value;
    model->variables.items[variable].upper = value;
}

void evc_milp_term(evc_milp *model, double coefficient, int variable) {
    if (variable == EVC_NONE || coefficient == 0)
        return;
    int *last = &model->variables.items[variable].last_term;
    if (*last >= model->first_open_term) {
        model->terms.items[*last].coefficient += coefficient;
        return;
    }
    EVC_PUSH(model->arena, model->terms, (evc_term){variable, coefficient});
    *last = model->terms.count - 1;
}

void evc_milp_row(evc_milp *model, const char *family, evc_sense sense, double limit) {
    EVC_PUSH(model->arena, model->rows,
             (evc_row){family, sense, limit, model->first_open_term, model->terms.count});
    model->first_open_term = model->terms.count;
}

void evc_milp_order(evc_milp *model, const char *family, int smaller, int larger) {
    evc_milp_term(model, 1, smaller);
    evc_milp_term(model, -1, larger);
    evc_milp_row(model, family, EVC_AT_MOST, 0);
}

void evc_milp_minimize(evc_milp *model, double constant) {
    for (int v = 0; v < model->variables.count; v++) {
        evc_variable *variable = &model->variables.items[v];
        const bool in_objective = variable->last_term >= model->first_open_term;
        variable->cost = in_objective ? model->terms.items[variable->last_term].coefficient : 0;
        variable->last_term = EVC_NONE;
    }
    model->terms.count = model->first_open_term;
    model->constant = constant;
}
