#include "base/quantity.h"
#include "io/scanner.h"
#include "io/spef_file.h"

#include <ctype.h>
#include <math.h>

static const evc_dialect dialect = {
    .marks = "", .backslash = EVC_BACKSLASH_QUOTES_NEXT, .strings = true, .c_comments = true};

typedef struct {
    const char *name;
    int pin;
    double capacitance;
    evc_ints resistors;
    int placed; /* in the tree, or EVC_NONE */
} rc_point;

typedef struct {
    int ends[2];
    double value;
} rc_branch;

typedef struct {
    EVC_TABLE(rc_point) points;
    EVC_VEC(rc_branch) resistors;
    EVC_VEC(rc_branch) couplings;
} rc_network;

typedef struct {
    evc_scanner *s;
    const evc_netlist *netlist;
    evc_spef_request *request;
    evc_arena *arena, *net_arena; /* the database's; emptied after each net */
    evc_rc_tree *by_net;
    char separators[5]; /* divider, pin delimiter, and the brackets of a bus */
    double capacitance_unit, resistance_unit;
    bool includes_pins;
    evc_names keys; /* of the name map */
    evc_strings mapped;
    evc_text name;
    int unmatched;
    const char *first_unmatched;
} reader;

static bool at_keyword(const evc_scanner *s) {
    return evc_at_end(s) || (s->token == EVC_TOKEN_WORD && s->text.bytes[0] == '*' &&
                             isalpha((unsigned char)s->text.bytes[1]));
}

/* The netlist's form of the name, with a pin or an inner node after a slash. */
static const char *take_name(reader *r) {
    const char *word = r->s->text.bytes;
    if (at_keyword(r->s))
        evc_scan_expected(r->s, "a name");
    evc_text_clear(&r->name);
    evc_text_add(&r->name, r->request->scope);
    evc_text_add(&r->name, *r->request->scope ? "/" : "");
    while (*word == '*') {
        const size_t length = 1 + strspn(word + 1, "0123456789");
        const int key = evc_names_find_bytes(&r->keys, word, length);
        if (!evc_is_index(key, r->mapped.count)) {
            evc_scan_fail(r->s, EVC_MSG_CONTENT, "%.*s is not in the name map", (int)length, word);
            return "";
        }
        evc_text_add(&r->name, r->mapped.items[key]);
        word += length;
        if (*word && strchr(r->separators, *word) && word[1] == '*') {
            evc_text_add(&r->name, "/");
            word++;
        }
    }
    evc_add_unescaped(&r->name, word, r->separators, "//[]");
    evc_scan(r->s);
    return r->name.bytes;
}

/* Of best:typical:worst, the typical one. */
static bool peek_value(const evc_scanner *s, double *value) {
    const char *end = evc_scan_decimal(s->text.bytes, value);
    if (end && *end == ':')
        end = evc_scan_decimal(end + 1, value);
    return end && (*end == ':' || !*end);
}

static double take_value(const reader *r, double unit) {
    double value = 0;
    if (!peek_value(r->s, &value) || value * unit > 1e12)
        evc_scan_expected(r->s, "a value");
    evc_scan(r->s);
    if (evc_at_word(r->s, "*SC")) /* sensitivities */
        evc_skip_line(r->s);
    return fmax(0, value * unit);
}

static int take_point(reader *r, rc_network *network) {
    const rc_point point = {.name = take_name(r), .pin = EVC_NONE, .placed = EVC_NONE};
    const int known = evc_names_find(&network->points.names, point.name);
    if (known == EVC_NONE)
        EVC_TABLE_ADD(r->net_arena, network->points, point);
    return known == EVC_NONE ? network->points.count - 1 : known;
}

static void note_unmatched(reader *r) {
    if (r->unmatched++ == 0)
        r->first_unmatched = evc_strdup(r->s->ctx->scratch, r->name.bytes);
}

static void read_pin(reader *r, rc_network *network, int net, bool is_port) {
    const int point = take_point(r, network);
    const int pin = evc_netlist_find(r->netlist, EVC_PINS, r->name.bytes);
    if (pin != EVC_NONE && r->netlist->net_of_pin[pin] == net)
        network->points.items[point].pin = pin;
    else if (is_port && *r->request->scope) /* what lies outside the block is taken to be here */
        network->points.items[point].pin = r->netlist->nets[net].driver;
    else
        note_unmatched(r);
}

static void read_branch(reader *r, rc_network *network, bool resistor) {
    evc_scan(r->s);
    rc_branch branch = {{take_point(r, network), EVC_NONE}, 0};
    if (!resistor && peek_value(r->s, &branch.value)) {
        network->points.items[branch.ends[0]].capacitance += take_value(r, r->capacitance_unit);
        return;
    }
    branch.ends[1] = take_point(r, network);
    branch.value = take_value(r, resistor ? r->resistance_unit : r->capacitance_unit);
    if (!resistor) {
        EVC_PUSH(r->net_arena, network->couplings, branch);
        return;
    }
    for (int end = 0; end < 2; end++)
        EVC_PUSH(r->net_arena, network->points.items[branch.ends[end]].resistors,
                 network->resistors.count);
    EVC_PUSH(r->net_arena, network->resistors, branch);
}

/* Breadth first from the driver, which cuts any loop. What no resistor reaches counts at the
 * driver, except for the far ends of coupling capacitors. */
static evc_rc_tree grow_tree(const reader *r, rc_network *network, int driver) {
    rc_point *points = network->points.items;
    evc_rc_node *nodes = EVC_NEW(r->net_arena, evc_rc_node, network->points.count + 1);
    int *point_of = evc_new_ints(r->net_arena, network->points.count + 1, EVC_NONE);
    for (int p = network->points.count - 1; p >= 0; p--)
        point_of[0] = points[p].pin == driver && driver != EVC_NONE ? p : point_of[0];
    nodes[0] = (evc_rc_node){.parent = EVC_NONE, .pin = driver};
    int count = 1;
    for (int n = 0; n < count && point_of[0] != EVC_NONE; n++) {
        points[point_of[n]].placed = n;
        for (int i = 0; i < points[point_of[n]].resistors.count; i++) {
            const rc_branch *resistor =
                &network->resistors.items[points[point_of[n]].resistors.items[i]];
            const int far = resistor->ends[resistor->ends[0] == point_of[n]];
            if (points[far].placed != EVC_NONE)
                continue;
            points[far].placed = count;
            point_of[count] = far;
            nodes[count++] = (evc_rc_node){n, points[far].pin, (float)resistor->value, 0};
        }
    }
    for (int p = 0; p < network->points.count; p++)
        nodes[evc_max(points[p].placed, 0)].capacitance += (float)points[p].capacitance;
    for (int c = 0; c < network->couplings.count; c++) {
        const rc_branch *coupling = &network->couplings.items[c];
        const int near =
            evc_max(points[coupling->ends[0]].placed, points[coupling->ends[1]].placed);
        nodes[evc_max(near, 0)].capacitance +=
            (float)(coupling->value * r->request->coupling_factor);
    }
    return (evc_rc_tree){EVC_CLONE(r->arena, evc_rc_node, nodes, count), count, r->includes_pins};
}

static void read_net(reader *r, bool detailed) {
    evc_scanner *s = r->s;
    const int net = evc_netlist_find(r->netlist, EVC_NETS, take_name(r));
    if (net == EVC_NONE)
        note_unmatched(r);
    const double total = take_value(r, r->capacitance_unit);
    rc_network network = {0};
    bool has_capacitors = false;
    while (!s->failed && !evc_take_word(s, "*END")) {
        const bool wanted = detailed && net != EVC_NONE;
        const bool resistors = evc_at_word(s, "*RES");
        const bool port = evc_at_word(s, "*P");
        if (evc_at_end(s) || evc_at_word(s, "*D_NET")) {
            evc_scan_expected(s, "*END");
        } else if (wanted && (evc_take_word(s, "*P") || evc_take_word(s, "*I"))) {
            read_pin(r, &network, net, port);
        } else if (wanted && (evc_take_word(s, "*RES") || evc_take_word(s, "*CAP"))) {
            has_capacitors = has_capacitors || !resistors;
            while (!at_keyword(s))
                read_branch(r, &network, resistors);
        } else {
            evc_scan(s);
        }
    }
    if (!has_capacitors)
        EVC_PUSH(r->net_arena, network.points,
                 (rc_point){.pin = EVC_NONE, .capacitance = total, .placed = EVC_NONE});
    if (net != EVC_NONE) {
        r->by_net[net] = grow_tree(r, &network, r->netlist->nets[net].driver);
        r->request->nets++;
    }
    evc_arena_clear(r->net_arena);
}

static double take_unit(const reader *r, evc_unit unit) {
    const double multiple = evc_expect_number(r->s, "a unit");
    double size = 0;
    if (!r->s->failed &&
        !evc_parse_quantity(r->s->ctx, evc_format(r->net_arena, "1%s", r->s->text.bytes), unit,
                            &size))
        evc_scan_expected(r->s, "a unit");
    evc_scan(r->s);
    return multiple * size;
}

static void read_name_map(reader *r) {
    evc_arena *scratch = r->s->ctx->scratch;
    while (!at_keyword(r->s)) {
        const int key = evc_names_intern(scratch, &r->keys, r->s->text.bytes);
        evc_scan(r->s);
        evc_text_clear(&r->name);
        evc_add_unescaped(&r->name, r->s->text.bytes, r->separators, "/:[]");
        if (key == r->mapped.count)
            EVC_PUSH(scratch, r->mapped, evc_strdup(scratch, r->name.bytes));
        evc_scan(r->s);
    }
}

static void take_separators(reader *r, int first, int count) {
    for (int got = 0; got < count && !at_keyword(r->s); evc_scan(r->s))
        for (const char *at = r->s->text.bytes; *at && got < count; at++)
            r->separators[first + got++] = *at;
}

static void read_statement(reader *r) {
    evc_scanner *s = r->s;
    const bool detailed = evc_at_word(s, "*D_NET");
    if (evc_take_word(s, "*D_NET") || evc_take_word(s, "*R_NET")) {
        read_net(r, detailed);
    } else if (evc_take_word(s, "*NAME_MAP")) {
        read_name_map(r);
    } else if (evc_take_word(s, "*DIVIDER")) {
        take_separators(r, 0, 1);
    } else if (evc_take_word(s, "*DELIMITER")) {
        take_separators(r, 1, 1);
    } else if (evc_take_word(s, "*BUS_DELIMITER")) {
        take_separators(r, 2, 2);
    } else if (evc_take_word(s, "*C_UNIT")) {
        r->capacitance_unit = take_unit(r, EVC_UNIT_CAPACITANCE);
    } else if (evc_take_word(s, "*R_UNIT")) {
        r->resistance_unit = take_unit(r, EVC_UNIT_RESISTANCE) / 1e3;
    } else {
        if (s->token == EVC_TOKEN_STRING && evc_glob_match("PIN_CAP *", s->text.bytes))
            r->includes_pins = strstr(s->text.bytes, "INPUT");
        evc_scan(s);
    }
}

bool evc_read_spef(evc_ctx *ctx, evc_db *db, evc_stream *stream, evc_spef_request *request) {
    const evc_rc_tree *old = db->parasitics.by_net;
    db->parasitics = (evc_parasitics){0};
    evc_arena *arena = evc_db_arena(db, &db->parasitics.arena);
    reader r = {.s = evc_scanner_new(ctx, stream, &dialect),
                .netlist = &db->netlist,
                .request = request,
                .arena = arena,
                .net_arena = evc_arena_child(ctx->scratch),
                .by_net = EVC_NEW(arena, evc_rc_tree, db->netlist.net_count),
                .separators = "/:[]",
                .capacitance_unit = 1,
                .resistance_unit = 1e-3,
                .name = evc_text_new(ctx->scratch)};
    if (!evc_at_word(r.s, "*SPEF"))
        evc_scan_expected(r.s, "a SPEF file, which starts with *SPEF");
    while (!evc_at_end(r.s))
        read_statement(&r);
    for (int net = 0; old && net < db->netlist.net_count; net++)
        if (r.by_net[net].count == 0 && old[net].count > 0)
            r.by_net[net] =
                (evc_rc_tree){EVC_CLONE(arena, evc_rc_node, old[net].nodes, old[net].count),
                              old[net].count, old[net].includes_pins};
    db->parasitics.by_net = r.by_net;
    if (r.unmatched > 0 && !r.s->failed)
        evc_say(ctx, EVC_MSG_UNMATCHED, "the design lacks %s in %s, such as %s",
                evc_counted(ctx->scratch, r.unmatched, "name"), evc_stream_path(stream),
                r.first_unmatched);
    return !r.s->failed;
}
