#include "shell/prompt.h"

#include "shell/script.h"

#include <errno.h>
#include <histedit.h>
#include <locale.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { HISTORY_LINES = 1000 };

typedef struct {
    Tcl_Interp *interp;
    History *history;
    char history_file[4096];
    Tcl_DString command; /* the lines typed so far of an unfinished one */
} prompt;

static prompt *prompt_of(EditLine *editor) {
    void *data = NULL;
    el_get(editor, EL_CLIENTDATA, &data);
    return data;
}

static const char *prompt_text(EditLine *editor) {
    return Tcl_DStringLength(&prompt_of(editor)->command) > 0 ? "... " : "evenclock> ";
}

/* The Tcl side returns the text to insert, having listed the candidates if there is none. */
static unsigned char complete(EditLine *editor, int key) {
    (void)key;
    Tcl_Interp *interp = prompt_of(editor)->interp;
    const LineInfo *line = el_line(editor);
    Tcl_DString typed;
    Tcl_DStringInit(&typed);
    Tcl_DStringAppend(&typed, line->buffer, (int)(line->cursor - line->buffer));
    const bool ok = evc_shell_call(interp, "::evenclock::shell::on_tab", Tcl_DStringValue(&typed));
    Tcl_DStringFree(&typed);
    const char *insertion = Tcl_GetStringResult(interp);
    if (!ok)
        return CC_ERROR;
    return *insertion && el_insertstr(editor, insertion) == 0 ? CC_REFRESH : CC_REDISPLAY;
}

static EditLine *open_editor(prompt *p) {
    HistEvent event;
    const char *home = getenv("HOME");
    (void)snprintf(p->history_file, sizeof p->history_file, "%s/.evenclock_history",
                   home ? home : ".");
    history(p->history, &event, H_SETSIZE, HISTORY_LINES);
    history(p->history, &event, H_SETUNIQUE, 1);
    history(p->history, &event, H_LOAD, p->history_file);
    if (MB_CUR_MAX == 1) /* or libedit would drop every accented letter */
        (void)setlocale(LC_CTYPE, "C.UTF-8");
    EditLine *editor = el_init("evenclock", stdin, stdout, stderr);
    if (!editor)
        return NULL;
    el_set(editor, EL_CLIENTDATA, p);
    el_set(editor, EL_PROMPT, prompt_text);
    el_set(editor, EL_EDITOR, "emacs");
    el_set(editor, EL_SIGNAL, 1);
    el_set(editor, EL_HIST, history, p->history);
    el_set(editor, EL_ADDFN, "complete", "Complete a command, option, object or file", complete);
    el_set(editor, EL_BIND, "^I", "complete", NULL);
    el_set(editor, EL_BIND, "^R", "em-inc-search-prev", NULL);
    el_set(editor, EL_BIND, "^W", "ed-delete-prev-word", NULL);
    el_source(editor, NULL);
    return editor;
}

static void run_command(prompt *p) {
    const char *command = Tcl_DStringValue(&p->command);
    if (command[strspn(command, " \t\n")] != '\0') {
        HistEvent event;
        Tcl_DStringSetLength(&p->command, Tcl_DStringLength(&p->command) - 1);
        history(p->history, &event, H_ENTER, command);
        history(p->history, &event, H_SAVE, p->history_file);
        evc_shell_call(p->interp, "::evenclock::shell::log_command", command);
        if (evc_shell_evaluate(p->interp, command, ""))
            evc_shell_call(p->interp, "::evenclock::shell::show_result",
                           Tcl_GetStringResult(p->interp));
    }
    Tcl_DStringSetLength(&p->command, 0);
}

void evc_shell_prompt(Tcl_Interp *interp) {
    prompt p = {.interp = interp, .history = history_init()};
    EditLine *editor = p.history ? open_editor(&p) : NULL;
    if (!editor) {
        evc_shell_read_input(interp);
        return;
    }
    Tcl_DStringInit(&p.command);
    Tcl_SetVar2Ex(interp, "tcl_interactive", NULL, Tcl_NewIntObj(1), TCL_GLOBAL_ONLY);
    for (bool more = true; more;) {
        int length = 0;
        errno = 0;
        const char *line = el_gets(editor, &length);
        if (line && length > 0) {
            Tcl_DStringAppend(&p.command, line, -1);
            if (Tcl_CommandComplete(Tcl_DStringValue(&p.command)))
                run_command(&p);
        } else { /* Ctrl-C drops the line, and Ctrl-D ends the shell */
            more = length < 0 && errno == EINTR;
            Tcl_DStringSetLength(&p.command, 0);
            puts("");
        }
    }
    Tcl_DStringFree(&p.command);
    el_end(editor);
    history_end(p.history);
}
