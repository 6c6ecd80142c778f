#include "milp/worker_process.h"

#include "base/installation.h"
#include "base/interrupt.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <spawn.h>
#include <stdlib.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

enum { POLL_MILLISECONDS = 10 };

typedef struct {
    pid_t pid;
    int socket;
} worker;

static const char *worker_path(evc_arena *arena) {
    const char *chosen = getenv("EVENCLOCK_CBC");
    if (chosen && *chosen)
        return chosen;
    return evc_beside_library(arena, "evenclock-cbc");
}

/* Returns the wait status, or 0 if the host reaps its children itself. */
static int reap(worker *w) {
    int status = 0;
    while (w->pid > 0 && waitpid(w->pid, &status, 0) < 0 && errno == EINTR) {
    }
    w->pid = 0;
    return status;
}

static void dismiss(void *resource) {
    worker *w = resource;
    if (w->pid > 0)
        kill(w->pid, SIGKILL);
    reap(w);
    if (w->socket >= 0)
        close(w->socket);
    w->socket = -1;
}

/* Returns 0 or the errno. The worker gets a process group of its own, so that Ctrl-C at a terminal
 * reaches this process alone and is not mistaken for a killed worker. */
static int spawn(worker *w, char *path) {
    int ends[2];
    if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends) != 0)
        return errno;
    w->socket = ends[0];
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_adddup2(&actions, ends[1], STDIN_FILENO);
    posix_spawn_file_actions_addopen(&actions, STDOUT_FILENO, "/dev/null", O_WRONLY, 0);
    posix_spawn_file_actions_adddup2(&actions, STDOUT_FILENO, STDERR_FILENO);
    posix_spawnattr_t attributes;
    posix_spawnattr_init(&attributes);
    posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETPGROUP);
    char *const arguments[] = {path, NULL};
    pid_t pid = 0;
    const int cause = posix_spawn(&pid, path, &actions, &attributes, arguments, environ);
    w->pid = cause ? 0 : pid;
    posix_spawnattr_destroy(&attributes);
    posix_spawn_file_actions_destroy(&actions);
    close(ends[1]);
    return cause;
}

/* True once the worker has closed its end; false if it is time to stop first. */
static bool converse(const evc_ctx *ctx, const worker *w, const evc_text *request, double deadline,
                     evc_text *reply) {
    size_t sent = 0;
    while (!evc_interrupted(ctx) && evc_now() < deadline) {
        struct pollfd watch = {w->socket, sent < request->length ? POLLIN | POLLOUT : POLLIN, 0};
        if (poll(&watch, 1, POLL_MILLISECONDS) <= 0)
            continue;
        if (watch.revents & POLLOUT) {
            const ssize_t count = send(w->socket, request->bytes + sent, request->length - sent,
                                       MSG_DONTWAIT | MSG_NOSIGNAL);
            sent += count > 0 ? (size_t)count : 0;
        }
        char piece[16 * 1024];
        const ssize_t count = recv(w->socket, piece, sizeof piece, MSG_DONTWAIT);
        if (count > 0)
            evc_text_bytes(reply, piece, (size_t)count);
        else if (count == 0 || (errno != EAGAIN && errno != EINTR))
            return true;
    }
    return false;
}

static bool is_own_fault(int signal_number) {
    return signal_number == SIGABRT || signal_number == SIGSEGV || signal_number == SIGFPE ||
           signal_number == SIGBUS;
}

bool evc_run_worker(evc_ctx *ctx, const evc_text *request, double deadline, evc_text *reply,
                    evc_worker_end *end) {
    char *path = evc_strdup(ctx->scratch, worker_path(ctx->scratch));
    worker *w = EVC_NEW(ctx->scratch, worker, 1);
    w->socket = -1;
    evc_arena_defer(ctx->scratch, dismiss, w);
    const int cause = spawn(w, path);
    if (cause)
        return evc_fail(ctx, EVC_MSG_WORKER, "cannot start the CBC worker %s: %s", path,
                        strerror(cause));
    const bool closed = converse(ctx, w, request, deadline, reply);
    const int status = closed ? reap(w) : 0;
    dismiss(w);
    *end = closed ? EVC_WORKER_ANSWERED : EVC_WORKER_STOPPED;
    if (WIFSIGNALED(status) && is_own_fault(WTERMSIG(status)))
        *end = EVC_WORKER_CRASHED;
    else if (WIFSIGNALED(status))
        return evc_fail(ctx, EVC_MSG_WORKER,
                        "the CBC worker was killed by signal %d; the design is unchanged",
                        WTERMSIG(status));
    else if (closed && (status != 0 || reply->length == 0))
        return evc_fail(ctx, EVC_MSG_WORKER, "the CBC worker %s ended with status %d and no answer",
                        path, WEXITSTATUS(status));
    return true;
}
