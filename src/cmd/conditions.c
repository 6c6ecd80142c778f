#include "cmd/conditions.h"

#include "aging/life.h"

bool evc_conditions_edited(const evc_call *call) {
    if (evc_uses_physical_model(call->db))
        evc_drop_front(call->ctx, call->db);
    return true;
}

bool evc_encloses_a_node(const evc_tree *tree, const char *name) {
    const size_t length = strlen(name);
    for (int n = 0; n < tree->count; n++)
        if (strncmp(tree->items[n].name, name, length) == 0 && tree->items[n].name[length] == '/')
            return true;
    return false;
}

bool evc_resolve_objects(const evc_call *call, evc_strings *names) {
    static const evc_netlist_class classes[] = {EVC_INSTANCES, EVC_SCOPES, EVC_PINS};
    evc_arena *arena = call->ctx->scratch;
    const evc_db *db = call->db;
    const evc_strings *words = &evc_arg_of(call, "objects")->words;
    for (int w = 0; w < words->count; w++) {
        const char *word = words->items[w];
        const int before = names->count;
        if (evc_names_find(&db->tree.names, word) != EVC_NONE) {
            EVC_PUSH(arena, *names, word);
            continue;
        }
        for (int n = 0; n < db->tree.count && strpbrk(word, "*?"); n++)
            if (evc_glob_match(word, db->tree.items[n].name))
                EVC_PUSH(arena, *names, db->tree.items[n].name);
        for (int c = 0; c < EVC_COUNT(classes) && names->count == before; c++)
            evc_netlist_match(arena, &db->netlist, classes[c], word, names);
        if (names->count == before && evc_encloses_a_node(&db->tree, word))
            EVC_PUSH(arena, *names, word);
        if (names->count == before)
            return evc_names_require(call->ctx, &db->tree.names, "clock node, instance or pin",
                                     word) != EVC_NONE;
    }
    return true;
}
