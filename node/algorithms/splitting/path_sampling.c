/* An iteration has three waves, of `length` rounds each:
 *
 *   PROBE  spreads from the sources, breadth first, and counts the shortest paths to each vertex.
 *          The last edges of those paths are the vertex's parent edges.
 *   TOKEN  stands for the best-ranked path to an endpoint. It goes back to a source, and picks each
 *          parent edge in proportion to its count. Of two tokens on an edge, the better rank wins.
 *   FLIP   goes forward again from a source that accepted the token.
 *
 * If more iterations follow, the endpoints also send ECHO back on every probed edge. A source that
 * gets no echo has no path left, and skips the remaining iterations. */
#include "splitting/path_sampling.h"

#include <stdlib.h>
#include <string.h>

#include "common/arithmetic.h"
#include "common/schedule.h"

enum { PROBE, TOKEN, FLIP, ECHO };

/* The length of a token that lost an edge. It may take a free edge, but displaces no token. */
#define DEMOTED 0

typedef struct {
    uint64_t length; /* The length of its path. A shorter path beats any rank. */
    double log_rank;
    uint32_t port;   /* The port that it came in on, or CLEAVE_NONE at its endpoint. */
    uint32_t choice; /* The parent edge or the unit of excess that it won, or CLEAVE_NONE. */
} token;

typedef struct {
    bool probed, is_parent;        /* In this iteration. A probed port has received a PROBE. */
    bool path_enters, path_leaves; /* In any iteration so far. */
    bool awaits_flip;              /* A token of this iteration went back on this edge. */
    uint32_t token_from;           /* The `port` of the token that went back on this edge. */
    double log_paths; /* The log of the count of paths, which no integer type could hold. */
} port_state;

/* Paths that enter on one side either all pass on or all end here. */
typedef struct {
    bool passes;
    uint32_t room;
    uint64_t depth; /* When the first probe of this iteration came, or CLEAVE_NEVER. */
} side_state;

typedef struct {
    sides *sides;
    uint64_t length, start; /* `start` is the first round of this iteration. */
    bool echoes;
    uint32_t supply; /* Paths that may still start here. */
    bool heard_echo;
    side_state by_side[2];
    port_state *ports;
    token *tokens;
    uint32_t token_count;
    uint32_t *parents;  /* Scratch: the ports of one side's parent edges. */
    double *cumulative; /* Scratch: the sums of their weights. */
    bool *taken;        /* Scratch: by choice. */
} sampler;

static uint32_t degree(const sampler *p) { return cleave_degree(p->sides->v); }

/* The side on which the paths enter that pass through this vertex. */
static uint64_t passing_side(const sampler *p) { return !sides_heavy(p->sides); }

/* Uniform, and neither 0 nor 1. */
static double random_fraction(cleave_vertex *v) {
    return ((double)(cleave_random(v) >> 12) + 0.5) * 0x1p-52;
}

/* ---- Counting ---- */

/* Fills `parents` and `cumulative` for one side. Returns the number of parent edges. */
static uint32_t list_parents(sampler *p, uint64_t side, double *log_paths) {
    uint32_t count = 0;
    double largest = 0, sum = 0;
    for (uint32_t port = 0; port < degree(p); port++) {
        if (!p->ports[port].is_parent || p->sides->side[port] != side) continue;
        p->parents[count++] = port;
        largest = fmax(largest, p->ports[port].log_paths);
    }
    for (uint32_t i = 0; i < count; i++)
        p->cumulative[i] = sum += exp(p->ports[p->parents[i]].log_paths - largest);
    *log_paths = largest + log(sum);
    return count;
}

static void probe(sampler *p, double log_paths) {
    for (uint32_t port = 0; port < degree(p); port++)
        if (p->sides->side[port] != passing_side(p) && !p->ports[port].path_leaves)
            cleave_send(p->sides->v, port, PROBE, cleave_real_to_word(log_paths));
}

static void on_probe(sampler *p, uint32_t port, double log_paths) {
    side_state *e = &p->by_side[p->sides->side[port]];
    uint64_t depth = cleave_round(p->sides->v) - p->start;
    e->depth = smaller(e->depth, depth);
    p->ports[port].probed = true;
    p->ports[port].is_parent = e->depth == depth && !p->ports[port].path_enters;
    p->ports[port].log_paths = log_paths;
}

static void echo(sampler *p, uint64_t side) {
    for (uint32_t port = 0; port < degree(p); port++)
        if (p->ports[port].probed && p->sides->side[port] == side)
            cleave_send(p->sides->v, port, ECHO);
}

/* ---- Tokens ---- */

static int by_rank(const void *a, const void *b) {
    const token *x = a, *y = b;
    uint64_t x_length = x->length - 1, y_length = y->length - 1; /* DEMOTED wraps to the end. */
    if (x_length != y_length) return x_length < y_length ? -1 : 1;
    if (x->log_rank != y->log_rank) return x->log_rank < y->log_rank ? -1 : 1;
    return (x->port > y->port) - (x->port < y->port);
}

static uint32_t draw_choice(sampler *p, uint32_t choices) {
    double point = random_fraction(p->sides->v) * p->cumulative[choices - 1];
    uint32_t low = 0, high = choices - 1;
    while (low < high) {
        uint32_t middle = (low + high) / 2;
        if (p->cumulative[middle] < point)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

/* Each token draws one of the choices, best token first. Losers get the choices that stay free. */
static void assign_choices(sampler *p, token *tokens, uint32_t count, uint32_t choices) {
    memset(p->taken, 0, choices * sizeof *p->taken);
    qsort(tokens, count, sizeof *tokens, by_rank);
    for (token *t = tokens; t < tokens + count && t->length != DEMOTED; t++) {
        uint32_t choice = draw_choice(p, choices);
        if (p->taken[choice])
            *t = (token){DEMOTED, 0, t->port, CLEAVE_NONE};
        else
            p->taken[t->choice = choice] = true;
    }
    uint64_t first = cleave_random_below(p->sides->v, choices), tried = 0;
    for (token *t = tokens; t < tokens + count; t++) {
        while (t->choice == CLEAVE_NONE && tried < choices) {
            uint32_t choice = (uint32_t)((first + tried++) % choices);
            if (!p->taken[choice]) t->choice = choice;
        }
    }
}

/* Sends the tokens on the parent edges that the last call of list_parents found. */
static void send_back(sampler *p, token *tokens, uint32_t count, uint32_t parents) {
    if (parents == 0) return;
    assign_choices(p, tokens, count, parents);
    for (const token *t = tokens; t < tokens + count; t++) {
        if (t->choice == CLEAVE_NONE) continue;
        p->ports[p->parents[t->choice]].awaits_flip = true;
        p->ports[p->parents[t->choice]].token_from = t->port;
        cleave_send(p->sides->v, p->parents[t->choice], TOKEN, t->length,
                    cleave_real_to_word(t->log_rank));
    }
}

/* Ranks are exponentially distributed, so the least of N ranks is one draw divided by N. */
static void start_tokens(sampler *p, uint64_t side) {
    double log_paths = 0;
    uint32_t parents = list_parents(p, side, &log_paths);
    uint32_t count = (uint32_t)smaller(p->by_side[side].room, parents);
    for (uint32_t i = 0; i < count; i++) {
        double log_rank = log(-log(random_fraction(p->sides->v))) - log_paths;
        p->tokens[i] = (token){p->by_side[side].depth, log_rank, CLEAVE_NONE, CLEAVE_NONE};
    }
    send_back(p, p->tokens, count, parents);
}

/* ---- Flipping ---- */

static void flip_ahead(sampler *p, uint32_t port) {
    p->ports[port].path_leaves = true;
    sides_flip(p->sides, port);
    cleave_send(p->sides->v, port, FLIP);
}

/* Only a fault brings a FLIP that answers no token. It has no path to follow. */
static void on_flip(sampler *p, uint32_t port) {
    if (!p->ports[port].awaits_flip) return;
    p->ports[port].awaits_flip = false;
    p->ports[port].path_enters = true;
    sides_flip(p->sides, port);
    if (p->ports[port].token_from == CLEAVE_NONE)
        p->by_side[p->sides->side[port]].room--;
    else
        flip_ahead(p, p->ports[port].token_from);
}

/* At a source, each unit of excess is one choice, and all choices weigh the same. */
static void accept(sampler *p) {
    if (p->supply == 0) return;
    for (uint32_t unit = 0; unit < p->supply; unit++) p->cumulative[unit] = unit + 1;
    assign_choices(p, p->tokens, p->token_count, p->supply);
    for (const token *t = p->tokens; t < p->tokens + p->token_count; t++) {
        if (t->choice == CLEAVE_NONE) continue;
        p->supply--;
        flip_ahead(p, t->port);
        cleave_count(p->sides->v, "augmenting_paths", 1);
    }
}

/* ---- One iteration ---- */

/* An edge brings at most one token in a round, unless its message is forged. */
static void on_token(sampler *p, cleave_message *m) {
    uint64_t length = cleave_take(m);
    double log_rank = cleave_word_to_real(cleave_take(m));
    if (p->token_count < degree(p))
        p->tokens[p->token_count++] = (token){length, log_rank, m->port, CLEAVE_NONE};
}

/* Tells whether an echo came. */
static bool read_mail(sampler *p) {
    bool echoed = false;
    p->token_count = 0;
    for (cleave_message m; cleave_next_message(p->sides->v, &m);) {
        while (m.size) {
            uint64_t kind = cleave_take(&m);
            if (kind == PROBE) on_probe(p, m.port, cleave_word_to_real(cleave_take(&m)));
            if (kind == TOKEN) on_token(p, &m);
            if (kind == FLIP) on_flip(p, m.port);
            echoed |= kind == ECHO;
        }
    }
    return echoed;
}

static void forward(sampler *p, uint64_t time, bool echoed) {
    uint64_t side = passing_side(p), depth = p->by_side[side].depth;
    double log_paths = 0;
    if (time == depth && time > 0 && time < p->length && list_parents(p, side, &log_paths))
        probe(p, log_paths);
    if (echoed && !p->heard_echo && time < 2 * p->length) echo(p, side);
    p->heard_echo |= echoed;
    if (p->token_count && depth == 0)
        accept(p);
    else if (p->token_count)
        send_back(p, p->tokens, p->token_count, list_parents(p, side, &log_paths));
}

/* An endpoint at depth j waits until time 2·length - j, so that all the tokens that reach a vertex
 * do so in one round. Gives the next time at which it has to act. */
static uint64_t end_paths(sampler *p, uint64_t side, uint64_t time) {
    const side_state *e = &p->by_side[side];
    if (e->passes || e->room == 0 || e->depth == CLEAVE_NEVER) return CLEAVE_NEVER;
    uint64_t token_time = 2 * p->length - e->depth;
    if (p->echoes && time == p->length) echo(p, side);
    if (time == token_time) start_tokens(p, side);
    if (p->echoes && time < p->length) return p->length;
    return time < token_time ? token_time : CLEAVE_NEVER;
}

static void iterate(sampler *p) {
    cleave_vertex *v = p->sides->v;
    uint64_t rounds = path_sampling_rounds(p->length);
    for (port_state *at = p->ports; at < p->ports + degree(p); at++)
        at->probed = at->is_parent = at->awaits_flip = false;
    p->by_side[0].depth = p->by_side[1].depth = CLEAVE_NEVER;
    p->heard_echo = false;
    if (p->supply) {
        p->by_side[passing_side(p)].depth = 0;
        probe(p, log(p->supply));
    }
    for (uint64_t time; (time = cleave_round(v) - p->start) < rounds;) {
        bool echoed = read_mail(p);
        if (p->by_side[passing_side(p)].passes) forward(p, time, echoed);
        uint64_t next = smaller(end_paths(p, 0, time), end_paths(p, 1, time));
        cleave_wait(v, p->start + smaller(next, rounds));
    }
    if (!p->heard_echo) p->supply = 0;
}

static sampler sampler_open(sides *s, uint64_t length) {
    cleave_vertex *v = s->v;
    uint32_t ports = cleave_degree(v);
    sampler p = {.sides = s,
                 .length = length,
                 .ports = cleave_alloc(v, ports, sizeof *p.ports),
                 .tokens = cleave_alloc(v, ports, sizeof *p.tokens),
                 .parents = cleave_alloc(v, ports, sizeof *p.parents),
                 .cumulative = cleave_alloc(v, ports, sizeof *p.cumulative),
                 .taken = cleave_alloc(v, ports, sizeof *p.taken)};
    for (uint64_t side = 0; side < 2; side++)
        p.by_side[side] = (side_state){sides_passes_on(s, side), sides_room(s, side)};
    return p;
}

static void sampler_close(sampler *p) {
    void *blocks[] = {p->ports, p->tokens, p->parents, p->cumulative, p->taken};
    for (size_t i = 0; i < sizeof blocks / sizeof *blocks; i++) cleave_free(blocks[i]);
}

void path_sampling(sides *s, uint64_t length, uint64_t start, uint64_t end) {
    cleave_vertex *v = s->v;
    uint64_t rounds = path_sampling_rounds(length);
    schedule iterations = {start, rounds, (end - start) / rounds};
    sampler p = sampler_open(s, length);
    p.supply = cleave_round(v) == start ? sides_excess(s) : 0;
    for (uint64_t next = 0;; next++) {
        next = schedule_wait(v, &iterations, p.supply ? next : CLEAVE_NEVER);
        if (next == iterations.count) break;
        p.start = schedule_slot_start(&iterations, next);
        p.echoes = next + 1 < iterations.count;
        iterate(&p);
    }
    sampler_close(&p);
    cleave_sleep_until(v, end);
    sides_commit(s);
}
