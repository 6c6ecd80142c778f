#include "db/workspace.h"

#include "base/interrupt.h"
#include "base/parallel.h"

bool evc_open_workspace(evc_workspace *workspace) {
    workspace->ctx.threads = evc_available_cores();
    workspace->db = evc_db_new(&workspace->ctx);
    workspace->c_locale = newlocale(LC_ALL_MASK, "C", (locale_t)0);
    return workspace->db && workspace->c_locale;
}

void evc_close_workspace(evc_workspace *workspace) {
    if (workspace->c_locale)
        freelocale(workspace->c_locale);
    evc_db_free(workspace->db);
}

bool evc_work_in(evc_workspace *workspace, evc_work *work, evc_listener *listener) {
    evc_ctx *ctx = &workspace->ctx;
    locale_t host_locale = uselocale(workspace->c_locale);
    evc_interrupt_forget(ctx);
    ctx->listener = listener;
    const bool ok = evc_db_transact(ctx, workspace->db, work);
    ctx->listener = NULL;
    uselocale(host_locale);
    return ok;
}
