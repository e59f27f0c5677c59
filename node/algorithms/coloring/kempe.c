/* Edge colouring by Kempe chains, after the "complex colours" of Lee, Wan and Guan.
 *
 * A vertex keeps distinct colours on its own ends of its edges. An edge whose ends differ is a
 * conflict. The end that changed tells the other end, which adopts the colour. If a second edge
 * there had that colour, it takes the colour just given up, and becomes the conflict. In this way a
 * conflict walks an alternating path, until the colour is free or it meets another conflict.
 *
 * Guarantees: a proper colouring with Δ colours if the graph is bipartite, and otherwise at most
 * min(Δ + μ, ⌊3Δ/2⌋), where μ is 1 without parallel edges. `--set spare=N` raises the bound to
 * Δ + N if that is more. Lost messages are repeated, and one that is out of date is ignored.
 * Rounds: no bound is proved. It ends by one global wait. */
#include "coloring/port_colors.h"
#include "common/arithmetic.h"
#include "common/ports.h"
#include "methods.h"

enum {
    DETOUR_ODDS = 3,       /* One displaced edge in this many takes a random free colour. */
    REFUSAL_ODDS = 16,     /* At first, one conflict in this many is sent back. */
    PATIENCE = 200,        /* Rounds before the palette grows. */
    SHORT_PATIENCE = 1,    /* Replaces PATIENCE on a large, nearly regular graph. */
    LARGE_EDGES = 10000,   /* A graph with more edges counts as large. */
    ROUNDS_PER_COLOR = 32, /* After the patience, the palette grows by a colour this often. */
    MOST_REPEATS = 64,     /* An edge counts as dead after this many unconfirmed repeats. */
    GRACE_ROUNDS = 4096,   /* Under faults, a vertex gives up this long after the patience, */
    GRACE_PER_EDGE = 128,  /* plus this long for each edge of the graph. */
};

/* A TELL has the words 2·colour, an offer of a colour that is free at the sender or else the same
 * colour, and under faults its stamp. A CONFIRM is this word and the stamp of the TELL. */
enum { CONFIRM = 1 };

typedef struct {
    uint64_t stamp;       /* That of the latest TELL on the edge, from either end. */
    uint32_t agreed;      /* The colour that the other end has, or has been told. */
    uint8_t repeats_left; /* How often the last TELL may yet be repeated. 0 once confirmed. */
    bool is_busy, must_confirm;
} edge_end;

typedef struct {
    cleave_vertex *v;
    port_colors colors;
    edge_end *ends;
    uint32_t *busy, busy_count; /* The ports that may have something to send. */
    uint32_t first_size;        /* Of the palette: Δ and the spare colours. */
    uint64_t start, patience;
} kempe;

/* ---- The palette ---- */

/* With 2Δ - 1 colours, one is free at both ends of every edge. More would be wasted. */
static uint32_t first_palette_size(const cleave_vertex *v) {
    uint32_t degree = cleave_known(v)->max_degree;
    return degree + (uint32_t)smaller(cleave_setting_uint(v, "spare", 0), degree - 1);
}

static uint64_t most_colors(const kempe *k) {
    const cleave_globals *known = cleave_known(k->v);
    uint64_t degree = known->max_degree;
    if (known->bipartite) return k->first_size;
    return larger(k->first_size, smaller(degree + known->multiplicity, 3 * degree / 2));
}

/* With Δ colours, a conflict ends at a vertex that has a free colour. If hardly any vertex has one,
 * conflicts end only by meeting each other, which takes too long in a large graph. */
static uint64_t default_patience(const cleave_globals *known) {
    uint64_t free_colors = (uint64_t)known->vertices * known->max_degree - 2ULL * known->edges;
    bool too_few = known->edges > LARGE_EDGES && free_colors < known->vertices / 16;
    return too_few ? SHORT_PATIENCE : PATIENCE;
}

static uint64_t elapsed(const kempe *k) { return cleave_round(k->v) - k->start; }

/* A traitor can make new conflicts for ever. */
static bool gives_up(const kempe *k) {
    const cleave_globals *known = cleave_known(k->v);
    uint64_t grace = GRACE_ROUNDS + GRACE_PER_EDGE * (uint64_t)known->edges;
    return known->lossy && elapsed(k) > k->patience && elapsed(k) - k->patience > grace;
}

static uint64_t palette_size(const kempe *k) {
    if (elapsed(k) < k->patience) return k->first_size;
    uint64_t extra = 1 + (elapsed(k) - k->patience) / ROUNDS_PER_COLOR;
    return smaller(k->first_size + extra, most_colors(k));
}

static uint64_t random_free_color(kempe *k) {
    uint64_t size = palette_size(k);
    return port_colors_next_free(&k->colors, cleave_random_below(k->v, size), size);
}

/* ---- Moving conflicts ---- */

static void mark_busy(kempe *k, uint32_t port) {
    if (!k->ends[port].is_busy) k->busy[k->busy_count++] = port;
    k->ends[port].is_busy = true;
}

/* Both ends start from a hash of the edge. An end that has that colour already picks another. */
static void start_from_hashes(kempe *k) {
    for (uint32_t port = 0; port < cleave_degree(k->v); port++) {
        uint64_t hash = scramble(cleave_edge_id(k->v, port) / 2 + 1) >> 32;
        k->ends[port].agreed = (uint32_t)(hash * palette_size(k) >> 32);
        if (port_colors_holder(&k->colors, k->ends[port].agreed) == CLEAVE_NONE)
            port_colors_set(&k->colors, port, k->ends[port].agreed);
        else
            mark_busy(k, port);
    }
    for (uint32_t i = 0; i < k->busy_count; i++)
        port_colors_set(&k->colors, k->busy[i], random_free_color(k));
}

/* Without refusals, two conflicts could chase each other round a cycle for ever. Refusals get rarer
 * with time, so that a conflict on a long path keeps its direction. */
static bool refuses(kempe *k) {
    uint64_t odds = smaller(elapsed(k) / REFUSAL_ODDS, cleave_known(k->v)->vertices);
    return cleave_random_below(k->v, larger(REFUSAL_ODDS, odds)) == 0;
}

/* A detour needs a free colour. Where vertices have none, a conflict could circle an odd cycle for
 * ever, so every 2n rounds it takes a colour that is in use. That makes a second conflict, which
 * pays only if Δ colours may suffice and there is time left to reach them. */
static bool forces_detour(const kempe *k) {
    const cleave_globals *known = cleave_known(k->v);
    uint64_t degree = cleave_degree(k->v), n = known->vertices;
    if (known->bipartite || degree < 3 || degree < palette_size(k)) return false;
    bool may_suffice = known->edges <= degree * (n / 2), has_time = elapsed(k) + n <= k->patience;
    return may_suffice && has_time && elapsed(k) % (2 * n) == 0;
}

/* Gives the colour `given_up` to a random third port, and returns the colour that it had. */
static uint64_t displace_third(kempe *k, uint32_t first, uint32_t second, uint64_t given_up) {
    uint32_t third = first;
    while (third == first || third == second)
        third = (uint32_t)cleave_random_below(k->v, cleave_degree(k->v));
    uint64_t taken = k->colors.color[third];
    port_colors_set(&k->colors, third, given_up);
    mark_busy(k, third);
    return taken;
}

/* The new colour of `holder`, which has lost its own to `port`. A detour leaves an odd cycle. */
static uint64_t displaced_color(kempe *k, uint32_t port, uint32_t holder, uint64_t given_up) {
    if (forces_detour(k)) return displace_third(k, port, holder, given_up);
    return cleave_random_below(k->v, DETOUR_ODDS) == 0 ? random_free_color(k) : given_up;
}

/* If the offered colour is free here too, the conflict ends. */
static void adopt(kempe *k, uint32_t port, uint64_t color, uint64_t offer) {
    uint32_t holder = port_colors_holder(&k->colors, color);
    uint64_t given_up = k->colors.color[port];
    if (holder == port) return;
    if (holder == CLEAVE_NONE) {
        port_colors_set(&k->colors, port, color);
    } else if (offer == given_up || port_colors_holder(&k->colors, offer) == CLEAVE_NONE) {
        port_colors_set(&k->colors, port, offer);
    } else if (refuses(k)) {
        cleave_count(k->v, "refusals", 1);
    } else {
        port_colors_set(&k->colors, holder, CLEAVE_UNDECIDED);
        port_colors_set(&k->colors, port, color);
        port_colors_set(&k->colors, holder, displaced_color(k, port, holder, given_up));
        mark_busy(k, holder);
    }
}

/* ---- Messages ---- */

/* The TELL with the larger stamp wins: the later one, or of two that cross the one from the end
 * with the smaller ID. `due` is the round in which it arrives if no fault hits it. */
static uint64_t stamp_of(uint64_t due, bool from_smaller_id) { return 2 * due + from_smaller_id; }

/* Only a forged message has a colour beyond the palette, or a stamp from the future. */
static void read_message(kempe *k, cleave_message *m) {
    const cleave_globals *known = cleave_known(k->v);
    edge_end *end = &k->ends[m->port];
    uint64_t word = cleave_take(m), color = word / 2, offer = cleave_take(m);
    if (word == CONFIRM) {
        if (offer == end->stamp) end->repeats_left = 0;
        return;
    }
    uint64_t latest = stamp_of(cleave_round(k->v), !leads_to_larger_id(k->v, m->port));
    uint64_t stamp = known->lossy ? cleave_take(m) : latest;
    if (stamp < end->stamp || stamp > latest || larger(color, offer) >= most_colors(k)) return;
    end->must_confirm = known->lossy;
    mark_busy(k, m->port);
    if (stamp == end->stamp) return;
    end->stamp = stamp;
    end->agreed = (uint32_t)color;
    end->repeats_left = 0;
    adopt(k, m->port, color, offer);
}

static uint64_t offered_color(const kempe *k, uint64_t told) {
    uint64_t size = palette_size(k);
    return cleave_degree(k->v) < size ? port_colors_next_free(&k->colors, told, size) : told;
}

/* If faults can lose messages, a TELL is repeated every other round until it is confirmed. */
static void send_update(kempe *k, uint32_t port) {
    edge_end *end = &k->ends[port];
    uint64_t color = k->colors.color[port], due = cleave_round(k->v) + 1;
    bool lossy = cleave_known(k->v)->lossy, changed = color != end->agreed;
    bool overdue = end->repeats_left && (due - end->stamp / 2) % 2 == 0;
    if (changed) {
        end->agreed = (uint32_t)color;
        end->stamp = stamp_of(due, leads_to_larger_id(k->v, port));
        end->repeats_left = lossy ? MOST_REPEATS : 0;
    } else if (overdue) {
        end->repeats_left--;
        cleave_count(k->v, "repeated_messages", 1);
    }
    if (changed || overdue) {
        cleave_send(k->v, port, 2 * color, offered_color(k, color));
        if (lossy) cleave_send(k->v, port, end->stamp);
    } else if (end->must_confirm) {
        cleave_send(k->v, port, CONFIRM, end->stamp);
    }
    end->must_confirm = false;
}

/* A port stays busy while it awaits a confirmation. */
static void send_updates(kempe *k) {
    uint32_t kept = 0;
    for (uint32_t i = 0; i < k->busy_count; i++) {
        uint32_t port = k->busy[i];
        send_update(k, port);
        k->ends[port].is_busy = k->ends[port].repeats_left > 0;
        if (k->ends[port].is_busy) k->busy[kept++] = port;
    }
    k->busy_count = kept;
}

void color_kempe(cleave_vertex *v, halting halt, uint64_t *color) {
    (void)halt;
    if (cleave_degree(v) == 0) return;
    kempe k = {.v = v,
               .colors = port_colors_open(v, color),
               .ends = cleave_alloc(v, cleave_degree(v), sizeof(edge_end)),
               .busy = port_groups(v),
               .first_size = first_palette_size(v),
               .start = cleave_round(v),
               .patience = cleave_setting_uint(v, "patience", default_patience(cleave_known(v)))};
    cleave_phase(v, "move conflicts");
    start_from_hashes(&k);
    while (!gives_up(&k)) {
        send_updates(&k);
        if (k.busy_count)
            cleave_next_round(v);
        else if (!cleave_wait_quiet(v))
            return;
        for (cleave_message m; cleave_next_message(v, &m);) read_message(&k, &m);
    }
}
