/* A vertex is an invertible 2×2 matrix modulo p, up to a factor. Its neighbours are its products
 * with the generators, each of which is its own inverse, so the edges have no direction.
 *
 * The graph looks the same from every vertex. One search, which stops at the first cycle, therefore
 * gives the girth, and that is cheap enough to try thousands of random sets of generators. */
#include "graph/generate/cayley.h"

#include <stdlib.h>
#include <string.h>

#include "support/memory.h"

enum { TRIALS = 4000 };

/* The rows are (a, b) and (c, d). */
typedef struct {
    uint32_t a, b, c, d;
} matrix;

typedef struct {
    matrix element;
    uint32_t depth, arrived_by; /* The generator that leads back towards the identity. */
} vertex;

/* A breadth-first search from the identity. */
typedef struct {
    uint32_t p, degree;
    uint32_t *inverse; /* The inverse of each number modulo p. */
    matrix *generators;
    vertex *reached; /* In the order of the search, which numbers the vertices. */
    uint32_t reached_count;
    uint32_t *number_plus_one; /* By slot_of. 0 for an element that is not reached yet. */
} search;

uint64_t cayley_order(uint32_t p) { return (uint64_t)p * p * p - p; }

static uint32_t next_odd_prime(uint32_t p) {
    for (uint32_t divisor = 3, candidate = p + 2;; divisor += 2) {
        if (divisor * divisor > candidate) return candidate;
        if (candidate % divisor == 0) candidate += 2, divisor = 1;
    }
}

uint32_t cayley_prime_for(uint64_t vertices) {
    uint32_t p = 3;
    while (cayley_order(p) + cayley_order(next_odd_prime(p)) < 2 * vertices) p = next_odd_prime(p);
    return p;
}

/* The product is scaled so that its first entry that is not 0 is 1. */
static matrix product(const search *s, matrix x, matrix y) {
    uint32_t p = s->p;
    matrix m = {(x.a * y.a + x.b * y.c) % p, (x.a * y.b + x.b * y.d) % p,
                (x.c * y.a + x.d * y.c) % p, (x.c * y.b + x.d * y.d) % p};
    uint32_t factor = s->inverse[m.a ? m.a : m.b];
    return (matrix){m.a * factor % p, m.b * factor % p, m.c * factor % p, m.d * factor % p};
}

/* A scaled matrix has a = 1, or else a = 0 and b = 1, which makes (p + 1)·p² slots. */
static uint32_t *slot_of(const search *s, matrix m) {
    return &s->number_plus_one[((size_t)(m.a ? m.b : s->p) * s->p + m.c) * s->p + m.d];
}

/* The square of a matrix with trace 0 is a multiple of the identity. */
static matrix random_involution(uint32_t p, random_stream *random) {
    for (;;) {
        uint32_t entries = (uint32_t)random_below(random, (uint64_t)p * p * p);
        uint32_t a = entries % p, b = entries / p % p, c = entries / p / p;
        if ((a * a + b * c) % p) return (matrix){a, b, c, (p - a) % p};
    }
}

/* Returns the vertex's number, and assigns the next one if the vertex is new. */
static uint32_t reach(search *s, vertex v) {
    uint32_t *slot = slot_of(s, v.element);
    if (!*slot) {
        s->reached[s->reached_count++] = v;
        *slot = s->reached_count;
    }
    return *slot - 1;
}

static uint32_t follow(search *s, uint32_t from, uint32_t generator) {
    const vertex *v = &s->reached[from];
    return reach(
        s, (vertex){product(s, v->element, s->generators[generator]), v->depth + 1, generator});
}

static void restart(search *s) {
    while (s->reached_count) *slot_of(s, s->reached[--s->reached_count].element) = 0;
    reach(s, (vertex){{1, 0, 0, 1}, 0, s->degree});
}

/* Two equal generators count as a cycle of length 2. */
static uint32_t measure_girth(search *s) {
    uint32_t girth = UINT32_MAX;
    restart(s);
    for (uint32_t u = 0; u < s->reached_count && 2 * s->reached[u].depth + 1 < girth; u++) {
        for (uint32_t generator = 0; generator < s->degree; generator++) {
            if (generator == s->reached[u].arrived_by) continue;
            uint32_t known = s->reached_count, v = follow(s, u, generator);
            uint32_t length = s->reached[u].depth + s->reached[v].depth + 1;
            if (v < known && length < girth) girth = length;
        }
    }
    return girth;
}

/* Lists the edges of the identity's component, and tells whether that is the whole group. */
static bool list_edges(search *s, graph_edge *edges) {
    restart(s);
    for (uint32_t u = 0; u < s->reached_count; u++) {
        for (uint32_t generator = 0; generator < s->degree; generator++) {
            uint32_t v = follow(s, u, generator);
            if (edges && u < v) *edges++ = (graph_edge){u, v};
        }
    }
    return s->reached_count == cayley_order(s->p);
}

static void choose_generators(search *s, random_stream *random) {
    matrix *best = memory_zeroed(s->degree, sizeof *best);
    uint32_t best_girth = 2;
    for (uint32_t trial = 0; trial < TRIALS || best_girth == 2; trial++) {
        for (uint32_t i = 0; i < s->degree; i++) s->generators[i] = random_involution(s->p, random);
        uint32_t girth = measure_girth(s);
        if (girth <= best_girth || !list_edges(s, NULL)) continue;
        best_girth = girth;
        memcpy(best, s->generators, s->degree * sizeof *best);
    }
    free(s->generators);
    s->generators = best;
}

graph_edge *cayley_edges(uint32_t p, uint32_t degree, random_stream *random) {
    search s = {.p = p,
                .degree = degree,
                .inverse = memory_zeroed(p, sizeof *s.inverse),
                .generators = memory_zeroed(degree, sizeof *s.generators),
                .reached = memory_zeroed(cayley_order(p), sizeof *s.reached),
                .number_plus_one = memory_zeroed((size_t)(p + 1) * p * p, sizeof(uint32_t))};
    for (uint32_t x = 1; x < p; x++)
        while (x * s.inverse[x] % p != 1) s.inverse[x]++;
    choose_generators(&s, random);
    graph_edge *edges = memory_zeroed(cayley_order(p) * degree / 2, sizeof *edges);
    list_edges(&s, edges);
    free(s.inverse);
    free(s.generators);
    free(s.reached);
    free(s.number_plus_one);
    return edges;
}
