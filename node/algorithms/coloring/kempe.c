/* Edge colouring by Kempe chains, after the "complex colours" of Lee, Wan and Guan.
 *
 * A vertex keeps distinct colours on its own ends of its edges. An edge whose ends differ is a
 * conflict. The end that changed tells the other, which adopts the colour. If another of its edges
 * had that colour, that one takes the colour just given up, and so is the conflict now. In this way
 * a conflict walks an alternating path, until the colour is free or it meets another conflict.
 *
 * Guarantees: a proper colouring with Δ colours if the graph is bipartite, and otherwise at most
 * min(Δ + μ, ⌊3Δ/2⌋), where μ is 1 without parallel edges. Lost messages are repeated.
 * Rounds: no bound is proved. It ends by one global wait. */
#include "coloring/port_colors.h"
#include "common/arithmetic.h"
#include "common/ports.h"
#include "methods.h"

enum {
    DETOUR_ODDS = 3,       /* One displaced edge in this many takes a random free colour. */
    REFUSAL_ODDS = 16,     /* At first, one conflict in this many is turned round. */
    PATIENCE = 200,        /* Rounds in which Δ colours are tried. */
    BRIEF_PATIENCE = 1,    /* The same on a large graph that is all but regular. */
    LARGE_EDGES = 10000,   /* What counts as large there. */
    ROUNDS_PER_COLOR = 32, /* After that, the palette grows by a colour this often. */
    MOST_REPEATS = 64,     /* An edge that answers none of them is given up as dead. */
};

/* A message is twice a colour, plus one of these. A TELL then offers a spare colour that is free at
 * its sender, or the same colour again. */
enum { TELL, CONFIRM };

typedef struct {
    uint64_t told_in; /* The round of this end's last TELL, plus 1. */
    uint32_t agreed;  /* The colour that the other end has, or has been told. */
    uint8_t repeats;  /* That the last TELL has left. 0 once it is confirmed. */
    bool listed, must_confirm;
} edge_end;

typedef struct {
    cleave_vertex *v;
    port_colors colors;
    edge_end *ends;
    uint32_t *busy, busy_count; /* The ports that may have to speak. */
    uint64_t start, patience;
} kempe;

/* ---- The palette ---- */

static uint64_t most_colors(const cleave_globals *known) {
    uint64_t degree = known->max_degree;
    return known->bipartite ? degree : smaller(degree + known->multiplicity, 3 * degree / 2);
}

/* With Δ colours, conflicts end where a colour is free. If hardly any vertex has one, they have to
 * find each other, which a large graph does not allow in any short time. */
static uint64_t default_patience(const cleave_globals *known) {
    uint64_t free_colors = (uint64_t)known->vertices * known->max_degree - 2ULL * known->edges;
    bool hopeless = known->edges > LARGE_EDGES && free_colors < known->vertices / 16;
    return hopeless ? BRIEF_PATIENCE : PATIENCE;
}

static uint64_t elapsed(const kempe *k) { return cleave_round(k->v) - k->start; }

static uint64_t palette_size(const kempe *k) {
    const cleave_globals *known = cleave_known(k->v);
    if (elapsed(k) < k->patience) return known->max_degree;
    uint64_t extra = 1 + (elapsed(k) - k->patience) / ROUNDS_PER_COLOR;
    return smaller(known->max_degree + extra, most_colors(known));
}

static uint64_t random_free_color(kempe *k) {
    uint64_t size = palette_size(k);
    return port_colors_next_free(&k->colors, cleave_random_below(k->v, size), size);
}

/* ---- Moving conflicts ---- */

static void list(kempe *k, uint32_t port) {
    if (!k->ends[port].listed) k->busy[k->busy_count++] = port;
    k->ends[port].listed = true;
}

/* Both ends start from a hash of the edge. An end that has that colour already picks another. */
static void start_from_hashes(kempe *k) {
    for (uint32_t port = 0; port < cleave_degree(k->v); port++) {
        uint64_t hash = scramble(cleave_edge_id(k->v, port) / 2 + 1) >> 32;
        k->ends[port].agreed = (uint32_t)(hash * palette_size(k) >> 32);
        if (port_colors_holder(&k->colors, k->ends[port].agreed) == CLEAVE_NONE)
            port_colors_set(&k->colors, port, k->ends[port].agreed);
        else
            list(k, port);
    }
    for (uint32_t i = 0; i < k->busy_count; i++)
        port_colors_set(&k->colors, k->busy[i], random_free_color(k));
}

/* Without refusals, two conflicts could chase each other round a cycle for ever. They get rarer
 * with time, so that a conflict on a long path keeps its direction. */
static bool refuses(kempe *k) {
    uint64_t odds = smaller(elapsed(k) / REFUSAL_ODDS, cleave_known(k->v)->vertices);
    return cleave_random_below(k->v, larger(REFUSAL_ODDS, odds)) == 0;
}

/* A spare colour that is free here too ends the conflict. A detour gets it out of an odd cycle. */
static void adopt(kempe *k, uint32_t port, uint64_t color, uint64_t spare) {
    uint32_t holder = port_colors_holder(&k->colors, color);
    uint64_t given_up = k->colors.color[port];
    if (holder == port) return;
    if (holder == CLEAVE_NONE) {
        port_colors_set(&k->colors, port, color);
    } else if (spare == given_up || port_colors_holder(&k->colors, spare) == CLEAVE_NONE) {
        port_colors_set(&k->colors, port, spare);
    } else if (refuses(k)) {
        cleave_count(k->v, "refusals", 1);
    } else {
        port_colors_set(&k->colors, holder, CLEAVE_UNDECIDED);
        port_colors_set(&k->colors, port, color);
        bool detour = cleave_random_below(k->v, DETOUR_ODDS) == 0;
        port_colors_set(&k->colors, holder, detour ? random_free_color(k) : given_up);
        list(k, holder);
    }
}

/* ---- Talking ---- */

/* When two TELLs cross on an edge, that of the end with the smaller ID wins. */
static void read_message(kempe *k, cleave_message *m) {
    uint32_t port = m->port;
    uint64_t word = cleave_take(m);
    edge_end *end = &k->ends[port];
    uint32_t color = (uint32_t)(word / 2);
    if (word % 2 == CONFIRM) {
        if (color == end->agreed) end->repeats = 0;
    } else if (end->told_in != cleave_round(k->v) || !leads_to_larger_id(k->v, port)) {
        end->agreed = color;
        end->repeats = 0;
        end->must_confirm = cleave_known(k->v)->lossy;
        list(k, port);
        adopt(k, port, color, cleave_take(m));
    }
}

static uint64_t spare_color(const kempe *k, uint64_t told) {
    uint64_t size = palette_size(k);
    return cleave_degree(k->v) < size ? port_colors_next_free(&k->colors, told, size) : told;
}

/* Only where faults lose messages is a TELL confirmed, and repeated until it is. */
static void speak(kempe *k, uint32_t port) {
    edge_end *end = &k->ends[port];
    uint64_t color = k->colors.color[port], now = cleave_round(k->v);
    bool changed = color != end->agreed, overdue = end->repeats && end->told_in < now;
    if (changed) {
        end->agreed = (uint32_t)color;
        end->repeats = cleave_known(k->v)->lossy ? MOST_REPEATS : 0;
    } else if (overdue) {
        end->repeats--;
        cleave_count(k->v, "repeated_messages", 1);
    }
    if (changed || overdue) {
        end->told_in = now + 1;
        cleave_send(k->v, port, 2 * color + TELL, spare_color(k, color));
    } else if (end->must_confirm) {
        cleave_send(k->v, port, 2 * color + CONFIRM);
    }
    end->must_confirm = false;
}

/* A port stays on the list while it awaits a confirmation. */
static void speak_on_busy_ports(kempe *k) {
    uint32_t kept = 0;
    for (uint32_t i = 0; i < k->busy_count; i++) {
        uint32_t port = k->busy[i];
        speak(k, port);
        k->ends[port].listed = k->ends[port].repeats > 0;
        if (k->ends[port].listed) k->busy[kept++] = port;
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
               .start = cleave_round(v),
               .patience = cleave_setting_uint(v, "patience", default_patience(cleave_known(v)))};
    cleave_phase(v, "move conflicts");
    start_from_hashes(&k);
    for (;;) {
        speak_on_busy_ports(&k);
        if (k.busy_count)
            cleave_next_round(v);
        else if (!cleave_wait_quiet(v))
            return;
        for (cleave_message m; cleave_next_message(v, &m);) read_message(&k, &m);
    }
}
