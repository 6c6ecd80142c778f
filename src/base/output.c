#include "base/output.h"

#include <errno.h>
#include <fcntl.h>
#include <libgen.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

enum { NEW_FILE_MODE = 0666, MAX_ATTEMPTS = 100, MAX_LINKS = 40 };

static bool fail_with(evc_ctx *ctx, const char *path, int cause) {
    return evc_fail(ctx, EVC_MSG_WRITE, "cannot write %s: %s", path, strerror(cause));
}

static char *folder_of(evc_arena *arena, const char *path) {
    return dirname(evc_strdup(arena, path));
}

/* Returns 0 or the errno, and closes the file either way. */
static int write_and_close(int file, const char *bytes, size_t length, bool durable) {
    int cause = 0;
    while (length > 0 && !cause) {
        const ssize_t written = write(file, bytes, length);
        if (written < 0) {
            cause = errno;
        } else {
            bytes += written;
            length -= (size_t)written;
        }
    }
    if (!cause && durable && fsync(file) != 0)
        cause = errno;
    return close(file) != 0 && !cause ? errno : cause;
}

bool evc_append_file(evc_ctx *ctx, const char *path, const char *bytes, size_t length) {
    const int file = open(path, O_WRONLY | O_CREAT | O_APPEND | O_CLOEXEC, NEW_FILE_MODE);
    if (file < 0)
        return fail_with(ctx, path, errno);
    struct stat old;
    const bool can_undo = fstat(file, &old) == 0 && S_ISREG(old.st_mode);
    const int cause = write_and_close(file, bytes, length, false);
    if (cause && can_undo && truncate(path, old.st_size) != 0)
        return evc_fail(ctx, EVC_MSG_WRITE,
                        "cannot write %s: %s; it may end in a part of the output", path,
                        strerror(cause));
    return !cause || fail_with(ctx, path, cause);
}

bool evc_check_writable(evc_ctx *ctx, const char *path) {
    struct stat status;
    if (stat(path, &status) != 0)
        return (errno == ENOENT && *path && access(folder_of(ctx->scratch, path), W_OK) == 0) ||
               fail_with(ctx, path, errno);
    if (S_ISDIR(status.st_mode))
        return fail_with(ctx, path, EISDIR);
    return access(path, W_OK) == 0 || fail_with(ctx, path, errno);
}

/* The file that a path names in the end, whether or not it exists yet; NULL if that is one of the
 * process's open descriptors, as /dev/stdout is, which must not be replaced under it. */
static const char *follow_links(evc_arena *arena, const char *path) {
    char link[PATH_MAX];
    for (int hops = 0; hops < MAX_LINKS; hops++) {
        if (strncmp(path, "/proc/", strlen("/proc/")) == 0 ||
            strncmp(path, "/dev/fd/", strlen("/dev/fd/")) == 0)
            return NULL;
        const ssize_t length = readlink(path, link, sizeof link);
        if (length <= 0)
            break;
        const char *target = evc_strndup(arena, link, (size_t)length);
        path = *target == '/' ? target : evc_format(arena, "%s/%s", folder_of(arena, path), target);
    }
    return path;
}

bool evc_write_file(evc_ctx *ctx, const char *path, const char *bytes, size_t length) {
    if (!evc_check_writable(ctx, path))
        return false;
    struct stat old;
    const bool exists = stat(path, &old) == 0;
    const char *target = follow_links(ctx->scratch, path);
    if (!target || (exists && !S_ISREG(old.st_mode)))
        return evc_append_file(ctx, path, bytes, length);

    const char *draft = NULL;
    int file = -1;
    for (int attempt = 0; file < 0; attempt++) {
        draft = evc_format(ctx->scratch, "%s/.evenclock-%ld-%d.tmp",
                           folder_of(ctx->scratch, target), (long)getpid(), attempt);
        file = open(draft, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, NEW_FILE_MODE);
        if (file < 0 && (errno != EEXIST || attempt == MAX_ATTEMPTS))
            return fail_with(ctx, path, errno);
    }
    if (exists)
        (void)fchmod(file, old.st_mode & ACCESSPERMS);
    int cause = write_and_close(file, bytes, length, true);
    if (!cause && rename(draft, target) != 0)
        cause = errno;
    if (cause)
        unlink(draft);
    return !cause || fail_with(ctx, path, cause);
}
