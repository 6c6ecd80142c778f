#include "support.h"

#include <libgen.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>

typedef struct {
    evc_work work;
    fixture *fixture;
    test_body *body;
} transaction;

static bool run_body(evc_ctx *ctx, evc_work *work) {
    (void)ctx;
    const transaction *t = (const transaction *)work;
    return t->body(t->fixture);
}

bool transact(fixture *f, test_body *body) {
    transaction t = {{run_body}, f, body};
    return evc_db_transact(&f->ctx, f->db, &t.work);
}

/* This program is two folders below the worker. */
static void find_worker(void) {
    char self[PATH_MAX];
    char worker[2 * PATH_MAX];
    assert_non_null(realpath("/proc/self/exe", self));
    (void)snprintf(worker, sizeof worker, "%s/../../evenclock-cbc", dirname(self));
    setenv("EVENCLOCK_CBC", worker, 1);
}

void for_seeds(int seeds, test_body *body) {
    const char *scale = getenv("EVENCLOCK_TEST_SCALE"); /* for a longer hunt */
    seeds *= scale ? (int)strtol(scale, NULL, 10) : 1;
    find_worker();
    for (int seed = 1; seed <= seeds; seed++) {
        fixture f = {.ctx = {.threads = 2}, .random = {(uint64_t)seed}};
        f.db = evc_db_new(&f.ctx);
        const bool ok = transact(&f, body);
        evc_db_free(f.db);
        if (!ok)
            fail_msg("seed %d: %s", seed, f.ctx.error.text);
    }
}

int between(fixture *f, int least, int most) {
    return least + evc_random_below(&f->random, most - least + 1);
}

const char *numbered(fixture *f, const char *stem, int number) {
    return evc_format(f->ctx.scratch, "%s%d", stem, number);
}
