#include "base/output.h"
#include "base/quantity.h"
#include "base/text.h"
#include "milp/model.h"

#include <math.h>

enum { TERMS_PER_LINE = 6 };

/* Not every reader takes a constant in the objective, or a row without terms, so both use a
 * variable that is fixed at 1. */
static const char one[] = "one";

static const char *spell(evc_arena *arena, const evc_label *label) {
    evc_text name = evc_text_new(arena);
    evc_text_add(&name, label->stem);
    for (int i = 0; i < label->count; i++)
        evc_text_printf(&name, "_%d", label->index[i]);
    return name.bytes;
}

static void add_term(evc_text *out, int position, double coefficient, const char *name) {
    if (position > 0 && position % TERMS_PER_LINE == 0)
        evc_text_add(out, "\n  ");
    evc_text_printf(out, " %c %s %s", coefficient < 0 ? '-' : '+',
                    evc_exact_text(out->arena, fabs(coefficient)), name);
}

static void add_rows(evc_text *out, const evc_milp *model, const char *const *names) {
    static const char *const senses[] = {"<=", "=", ">="};
    for (int r = 0; r < model->rows.count; r++) {
        const evc_row *row = &model->rows.items[r];
        evc_text_printf(out, " %s_%d:", row->family, r);
        for (int t = row->first_term; t < row->end_term; t++)
            add_term(out, t - row->first_term, model->terms.items[t].coefficient,
                     names[model->terms.items[t].variable]);
        if (row->first_term == row->end_term)
            add_term(out, 0, 0, one);
        evc_text_printf(out, " %s %s\n", senses[row->sense],
                        evc_exact_text(out->arena, row->limit));
    }
}

bool evc_milp_write(evc_ctx *ctx, const evc_milp *model, const char *path) {
    evc_arena *arena = ctx->scratch;
    const evc_variable *variables = model->variables.items;
    const int count = model->variables.count;
    const char **names = EVC_NEW(arena, const char *, count);
    for (int v = 0; v < count; v++)
        names[v] = spell(arena, &variables[v].label);

    evc_text out = evc_text_new(arena);
    evc_text_add(&out, "\\ Written by evenclock\nMinimize\n objective:");
    add_term(&out, 0, model->constant, one);
    for (int v = 0, written = 1; v < count; v++)
        if (variables[v].cost != 0)
            add_term(&out, written++, variables[v].cost, names[v]);
    evc_text_add(&out, "\nSubject To\n");
    add_rows(&out, model, names);
    evc_text_printf(&out, " constant: %s = 1\nBounds\n", one);
    for (int v = 0; v < count; v++)
        evc_text_printf(
            &out, " %s <= %s <= %s\n", evc_exact_text(arena, variables[v].lower), names[v],
            isinf(variables[v].upper) ? "+inf" : evc_exact_text(arena, variables[v].upper));
    evc_text_add(&out, "Generals\n");
    for (int v = 0; v < count; v++)
        if (variables[v].domain == EVC_INTEGER)
            evc_text_printf(&out, " %s\n", names[v]);
    evc_text_add(&out, "End\n");
    return evc_write_file(ctx, path, out.bytes, out.length);
}
