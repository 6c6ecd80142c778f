/* The items form a forest, and only a root has a surplus or a debt. A tree with a surplus hangs
 * itself on an item that it requires, and passes the surplus on towards that one's root. Labels are
 * distances from debt, so a tree above a label that nobody has can pay nothing more: it is chosen.
 */
#include "milp/closure.h"

#include "base/interrupt.h"

#include <limits.h>

enum { CHOSEN = INT_MAX, ROOTS_PER_LOOK = 1024 };

typedef struct {
    int parent, first_child, next, previous; /* a root's `next` is in its bucket */
    int unseen_child, unseen_requirement;
    bool requires_parent;  /* or else the parent requires it */
    int64_t surplus, paid; /* `paid` has gone along that requirement */
} item;

typedef struct {
    const evc_closure *closure;
    item *items;
    int *label;
    int *bucket, *population; /* by label: the roots with a surplus, and all the items */
    int highest;
} forest;

static void queue_root(forest *f, int i) {
    f->items[i].next = f->bucket[f->label[i]];
    f->bucket[f->label[i]] = i;
    f->highest = evc_max(f->highest, f->label[i]);
}

static void attach(const forest *f, int child, int parent) {
    item *c = &f->items[child];
    c->parent = parent;
    c->previous = EVC_NONE;
    c->next = f->items[parent].first_child;
    if (c->next != EVC_NONE)
        f->items[c->next].previous = child;
    f->items[parent].first_child = child;
}

static void detach(const forest *f, int child) {
    item *c = &f->items[child];
    *(c->previous == EVC_NONE ? &f->items[c->parent].first_child : &f->items[c->previous].next) =
        c->next;
    if (c->next != EVC_NONE)
        f->items[c->next].previous = c->previous;
    c->parent = EVC_NONE;
}

/* Turns the way from `i` to its root upside down. */
static void hang(const forest *f, int i, int onto) {
    bool requires = true;
    int64_t paid = 0;
    while (i != EVC_NONE) {
        const item old = f->items[i];
        if (old.parent != EVC_NONE)
            detach(f, i);
        attach(f, i, onto);
        f->items[i].requires_parent = requires;
        f->items[i].paid = paid;
        requires = !old.requires_parent;
        paid = old.paid;
        onto = i;
        i = old.parent;
    }
}

/* Against a requirement, no more can go back than has come; there the tree breaks. */
static void pass_surplus(forest *f, int i) {
    bool was_queued = true;
    while (f->items[i].surplus > 0 && f->items[i].parent != EVC_NONE) {
        item *from = &f->items[i];
        const int parent = from->parent;
        const int64_t amount =
            from->requires_parent || from->paid > from->surplus ? from->surplus : from->paid;
        was_queued = f->items[parent].surplus > 0;
        from->paid += from->requires_parent ? amount : -amount;
        from->surplus -= amount;
        f->items[parent].surplus += amount;
        if (from->surplus > 0) {
            detach(f, i);
            queue_root(f, i);
        }
        i = parent;
    }
    if (f->items[i].surplus > 0 && !was_queued)
        queue_root(f, i);
}

static int find_lower(const forest *f, int i) {
    const evc_closure *closure = f->closure;
    const int wanted = f->label[i] - 1;
    for (int which = f->items[i].unseen_requirement; which < closure->degree; which++) {
        const int other = closure->required(closure, i, which);
        if (other != EVC_NONE && f->label[other] == wanted) {
            f->items[i].unseen_requirement = which;
            return other;
        }
    }
    f->items[i].unseen_requirement = closure->degree;
    return EVC_NONE;
}

static void relabel(const forest *f, int i, int label) {
    f->population[f->label[i]]--;
    f->label[i] = label;
    f->population[evc_min(label, f->closure->items + 2)]++;
    f->items[i].unseen_requirement = 0;
}

/* Depth first through the items with the root's label. One that finds nothing lower is raised after
 * its children; if `closed`, the whole tree is chosen instead. */
static void visit_tree(forest *f, int root, bool closed) {
    const int label = f->label[root];
    f->items[root].unseen_child = f->items[root].first_child;
    for (int i = root; i != EVC_NONE;) {
        const int lower = closed ? EVC_NONE : find_lower(f, i);
        if (lower != EVC_NONE) {
            hang(f, i, lower);
            pass_surplus(f, root);
            return;
        }
        int child = f->items[i].unseen_child;
        while (child != EVC_NONE && !closed && f->label[child] != label)
            child = f->items[child].next;
        if (child == EVC_NONE) {
            relabel(f, i, closed ? CHOSEN : label + 1);
            i = f->items[i].parent;
        } else {
            f->items[i].unseen_child = f->items[child].next;
            f->items[child].unseen_child = f->items[child].first_child;
            i = child;
        }
    }
    if (!closed)
        queue_root(f, root);
}

const bool *evc_best_closure(evc_ctx *ctx, const evc_closure *closure, double deadline) {
    evc_arena *arena = ctx->scratch;
    const int count = closure->items;
    forest f = {closure,
                EVC_NEW(arena, item, count),
                EVC_NEW(arena, int, count),
                evc_new_ints(arena, count + 3, EVC_NONE),
                EVC_NEW(arena, int, count + 3),
                0};
    for (int i = 0; i < count; i++) {
        f.items[i] =
            (item){.parent = EVC_NONE, .first_child = EVC_NONE, .surplus = closure->profit[i]};
        f.population[f.label[i] = closure->profit[i] > 0]++;
        if (closure->profit[i] > 0)
            queue_root(&f, i);
    }
    for (unsigned roots = 1; f.highest >= 0; roots++) {
        const int root = f.bucket[f.highest];
        if (roots % ROOTS_PER_LOOK == 0 && (evc_interrupted(ctx) || evc_now() > deadline))
            return NULL;
        if (root == EVC_NONE) {
            f.highest--;
            continue;
        }
        f.bucket[f.highest] = f.items[root].next;
        visit_tree(&f, root, f.highest > 0 && f.population[f.highest - 1] == 0);
    }
    bool *chosen = EVC_NEW(arena, bool, count);
    for (int i = 0; i < count; i++)
        chosen[i] = f.label[i] == CHOSEN;
    return chosen;
}
