#include "hardware/pmab_cells.h"

#include "db/pmab.h"

evc_cell_pool evc_pmab_pool(const evc_db *db, const evc_pmab *pmab) {
    const evc_libraries *all = &db->libraries;
    return (evc_cell_pool){&all->corners.items[evc_names_find(&all->corners.names, pmab->corner)],
                           pmab->dont_use};
}

static const char *is_mode(evc_maker *maker, evc_mode_decoder *decoder, int mode) {
    evc_arena *arena = maker->eco.arena;
    const int bits = evc_mode_bits(&maker->db->setup);
    if (!decoder->is_mode)
        *decoder = (evc_mode_decoder){EVC_NEW(arena, const char *, maker->db->setup.modes.count),
                                      EVC_NEW(arena, const char *, bits)};
    if (decoder->is_mode[mode])
        return decoder->is_mode[mode];
    const char **terms = EVC_NEW(arena, const char *, bits);
    for (int bit = 0; bit < bits; bit++) {
        terms[bit] = evc_mode_bit_name(arena, bit);
        if (mode >> bit & 1)
            continue;
        if (!decoder->inverted_bits[bit])
            decoder->inverted_bits[bit] = EVC_LOGIC(maker, EVC_NOT, terms[bit]);
        terms[bit] = decoder->inverted_bits[bit];
    }
    return decoder->is_mode[mode] =
               bits == 1 ? terms[0] : evc_make_logic(maker, EVC_AND, terms, bits, NULL);
}

/* The bits of the selected input's position, the lowest first. */
static evc_strings make_selects(evc_maker *maker, evc_mode_decoder *decoder, const evc_pmab *pmab,
                                const evc_ints *inputs) {
    evc_arena *arena = maker->eco.arena;
    const char *stem = maker->stem;
    maker->stem = "decode_";
    int *position = EVC_NEW(arena, int, pmab->chains.count);
    for (int i = 0; i < inputs->count; i++)
        position[inputs->items[i]] = i;
    evc_strings selects = {0};
    for (int bit = 0; 1 << bit < inputs->count; bit++) {
        evc_strings modes = {0};
        for (int mode = 0; mode < maker->db->setup.modes.count; mode++)
            if (position[pmab->chain_of_mode[mode]] >> bit & 1)
                EVC_PUSH(arena, modes, is_mode(maker, decoder, mode));
        EVC_PUSH(arena, selects,
                 modes.count == 1 ? modes.items[0]
                                  : evc_make_logic(maker, EVC_OR, modes.items, modes.count, NULL));
    }
    maker->stem = stem;
    return selects;
}

static const char *make_chain(evc_maker *maker, const evc_chain *chain, const char *net,
                              const char *output) {
    for (int i = 0; i < chain->links.count; i++) {
        const evc_chain_link *link = &chain->links.items[i];
        const evc_match *buffer = evc_buffer_named(maker, link->buffer);
        if (!buffer) {
            evc_set_error(maker->ctx, EVC_MSG_NO_CELL, "the library has no buffer %s",
                          link->buffer);
            maker->failed = true;
            return net;
        }
        for (int left = link->count; left > 0; left--)
            net = evc_place_cell(maker, buffer, NULL, &net, 1,
                                 left == 1 && i + 1 == chain->links.count ? output : NULL);
    }
    return net;
}

evc_pmab_cells evc_make_pmab(evc_maker *maker, evc_mode_decoder *decoder, const evc_pmab *pmab,
                             const char *input, const char *output) {
    evc_arena *arena = maker->eco.arena;
    const evc_ints inputs = evc_pmab_inputs(arena, pmab, maker->db->setup.modes.count);
    const evc_strings selects = make_selects(maker, decoder, pmab, &inputs);
    evc_pmab_cells cells = {0};
    const char **ends = EVC_NEW(arena, const char *, pmab->chains.count);
    for (int c = 0; c < pmab->chains.count; c++) {
        const evc_chain *chain = &pmab->chains.items[c];
        EVC_PUSH(arena, cells, maker->eco.cells.count);
        ends[c] =
            make_chain(maker, chain, chain->extends == EVC_NONE ? input : ends[chain->extends],
                       inputs.count == 1 && inputs.items[0] == c ? output : NULL);
    }
    EVC_PUSH(arena, cells, maker->eco.cells.count);
    int count = inputs.count;
    const char **nets = EVC_NEW(arena, const char *, count);
    for (int i = 0; i < count; i++)
        nets[i] = ends[inputs.items[i]];
    for (int level = 0; level < selects.count; level++, count = (count + 1) / 2)
        for (int i = 0; i < count; i += 2)
            nets[i / 2] = i + 1 == count
                              ? nets[i]
                              : evc_make_logic(maker, EVC_MUX,
                                               (const char *const[]){nets[i], nets[i + 1],
                                                                     selects.items[level]},
                                               3, count == 2 ? output : NULL);
    EVC_PUSH(arena, cells, maker->eco.cells.count);
    return cells;
}
