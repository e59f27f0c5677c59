#include "graph/generate/families.h"

#include <math.h>
#include <stdlib.h>

#include "graph/builder.h"
#include "graph/generate/cayley.h"
#include "support/memory.h"
#include "support/number.h"

/* Every family calls this first. `edges` is the expected number. */
static bool set_size(graph_draft *s, double vertices, double edges) {
    if (vertices > MAX_VERTICES || edges > MAX_EDGES)
        return error_set(s->err, "%.0f vertices and %.0f edges are over the limits of %s and %s",
                         vertices, edges, text_count(MAX_VERTICES).text,
                         text_count(MAX_EDGES).text);
    s->vertex_count = (uint64_t)vertices;
    return true;
}

static void add_edge(graph_draft *s, uint64_t u, uint64_t v) {
    s->edges = memory_grow(s->edges, &s->edge_capacity, s->edge_count + 1, sizeof *s->edges);
    s->edges[s->edge_count++] = (graph_edge){(uint32_t)u, (uint32_t)v};
}

static double chance(uint64_t p_e9) { return (double)p_e9 / (double)BILLION; }

/* Joins u to each vertex from `first` to before `end` with probability p, by skipping ahead. */
static void add_random_edges(graph_draft *s, uint64_t u, uint64_t first, uint64_t end,
                             uint64_t p_e9) {
    for (uint64_t v = first; (v += random_failures(&s->random, p_e9)) < end; v++) add_edge(s, u, v);
}

static bool draw_pairs(graph_draft *s, uint64_t p_e9) {
    double n = (double)s->values[0];
    if (!set_size(s, n, chance(p_e9) * n * (n - 1) / 2)) return false;
    for (uint64_t u = 0; u < s->vertex_count; u++)
        add_random_edges(s, u, u + 1, s->vertex_count, p_e9);
    return true;
}

static bool draw_complete(graph_draft *s) { return draw_pairs(s, BILLION); }

static bool draw_gnp(graph_draft *s) { return draw_pairs(s, s->values[1]); }

static bool draw_bipartite(graph_draft *s) {
    uint64_t a = s->values[0], b = s->values[1];
    double p = chance(s->values[2]);
    if (!set_size(s, (double)(a + b), p * (double)a * (double)b)) return false;
    for (uint64_t u = 0; u < a; u++) add_random_edges(s, u, a, a + b, s->values[2]);
    return true;
}

static bool draw_ring(graph_draft *s, uint64_t degree) {
    uint64_t n = s->values[0];
    if (degree % 2 || degree >= n) return error_set(s->err, "the degree must be even and below n");
    if (!set_size(s, (double)n, (double)n * (double)degree / 2)) return false;
    for (uint64_t u = 0; u < n; u++)
        for (uint64_t step = 1; step <= degree / 2; step++) add_edge(s, u, (u + step) % n);
    return true;
}

static bool draw_cycle(graph_draft *s) {
    return s->values[0] >= 3 ? draw_ring(s, 2) : error_set(s->err, "n must be at least 3");
}

static bool draw_circulant(graph_draft *s) { return draw_ring(s, s->values[1]); }

static bool draw_grid(graph_draft *s) {
    uint64_t columns = s->values[1];
    double n = (double)s->values[0] * (double)columns;
    if (!set_size(s, n, 2 * n)) return false;
    for (uint64_t u = 0; columns && u < s->vertex_count; u++) {
        if ((u + 1) % columns) add_edge(s, u, u + 1);
        if (u + columns < s->vertex_count) add_edge(s, u, u + columns);
    }
    return true;
}

static bool draw_torus(graph_draft *s) {
    uint64_t rows = s->values[0], columns = s->values[1];
    double n = (double)rows * (double)columns;
    if (rows < 3 || columns < 3) return error_set(s->err, "rows and cols must be at least 3");
    if (!set_size(s, n, 2 * n)) return false;
    for (uint64_t u = 0; u < s->vertex_count; u++) {
        add_edge(s, u, u - u % columns + (u + 1) % columns);
        add_edge(s, u, (u + columns) % s->vertex_count);
    }
    return true;
}

static bool draw_path(graph_draft *s) {
    if (!set_size(s, (double)s->values[0], (double)s->values[0])) return false;
    for (uint64_t v = 1; v < s->vertex_count; v++) add_edge(s, v - 1, v);
    return true;
}

static bool draw_star(graph_draft *s) {
    if (!set_size(s, (double)s->values[0], (double)s->values[0])) return false;
    for (uint64_t leaf = 1; leaf < s->vertex_count; leaf++) add_edge(s, 0, leaf);
    return true;
}

static bool draw_high_girth(graph_draft *s) {
    uint32_t p = cayley_prime_for(s->values[0]), d = (uint32_t)s->values[1];
    double n = (double)cayley_order(p);
    if (d < 3 || d > p) return error_set(s->err, "d must be from 3 to %u for this n", p);
    if (!set_size(s, n, n * d / 2)) return false;
    s->edges = cayley_edges(p, d, &s->random);
    s->edge_count = s->edge_capacity = s->vertex_count * d / 2;
    return true;
}

static bool draw_tree(graph_draft *s) {
    if (!set_size(s, (double)s->values[0], (double)s->values[0])) return false;
    for (uint64_t v = 1; v < s->vertex_count; v++) add_edge(s, random_below(&s->random, v), v);
    return true;
}

static bool draw_hypercube(graph_draft *s) {
    double d = (double)s->values[0];
    if (!set_size(s, exp2(d), d * exp2(d - 1))) return false;
    for (uint64_t u = 0; u < s->vertex_count; u++)
        for (uint64_t bit = 1; bit < s->vertex_count; bit *= 2)
            if (!(u & bit)) add_edge(s, u, u | bit);
    return true;
}

/* Barabási and Albert's model. An end of a random edge is a vertex in proportion to its degree. */
static bool draw_power_law(graph_draft *s) {
    uint64_t n = s->values[0], m = s->values[1];
    if (m == 0 || m >= n) return error_set(s->err, "m must be from 1 to n - 1");
    if (!set_size(s, (double)n, (double)(n - m) * (double)m)) return false;
    uint64_t *last_chosen_by = memory_zeroed(n, sizeof *last_chosen_by);
    for (uint64_t u = 0; u < m; u++) add_edge(s, u, m);
    for (uint64_t v = m + 1; v < n; v++) {
        for (size_t earlier = s->edge_count; s->edge_count < earlier + m;) {
            uint64_t end = random_below(&s->random, 2 * earlier);
            uint32_t u = end % 2 ? s->edges[end / 2].source : s->edges[end / 2].target;
            if (last_chosen_by[u] != v) add_edge(s, u, v);
            last_chosen_by[u] = v;
        }
    }
    free(last_chosen_by);
    return true;
}

/* ---- Regular graphs. Vertex v has the d stubs from v·d on, and each stub has a mate. ---- */

/* Whether the stub's edge is a loop, or repeats the edge of another stub of the same vertex. */
static bool is_loop_or_repeat(const uint32_t *mate, uint32_t d, uint32_t stub) {
    uint32_t first = stub / d * d, neighbor_first = mate[stub] / d * d;
    for (uint32_t other = first; other < first + d; other++)
        if (other != stub && mate[other] - neighbor_first < d) return true;
    return neighbor_first == first;
}

/* Swapping the same two stubs again undoes the swap. */
static void swap_mates(uint32_t *mate, uint32_t a, uint32_t b) {
    uint32_t x = mate[a], y = mate[b];
    if (x == b) return;
    mate[a] = y, mate[y] = a;
    mate[b] = x, mate[x] = b;
}

/* Pairs the stubs at random, and then repairs each loop or repeat by swaps with random stubs. */
static uint32_t *pair_stubs(random_stream *random, uint32_t stubs, uint32_t d) {
    uint32_t *order = memory_zeroed(stubs, sizeof *order),
             *mate = memory_zeroed(stubs, sizeof *mate);
    for (uint32_t i = 0; i < stubs; i++) order[i] = i;
    random_shuffle(random, order, stubs);
    for (uint32_t i = 0; i < stubs; i++) mate[order[i]] = order[i ^ 1];
    free(order);
    for (uint32_t first = 0; first < stubs; first++) {
        for (uint32_t stub = first; is_loop_or_repeat(mate, d, stub);) {
            uint32_t other = (uint32_t)random_below(random, stubs);
            swap_mates(mate, stub, other);
            if (is_loop_or_repeat(mate, d, stub))
                swap_mates(mate, stub, other);
            else
                stub = other;
        }
    }
    return mate;
}

/* A dense graph is drawn as the complement of a sparse one. */
static bool draw_regular(graph_draft *s) {
    uint64_t n = s->values[0], wanted = s->values[1];
    if (wanted >= n || n * wanted % 2) return error_set(s->err, "d must be below n, and n·d even");
    if (!set_size(s, (double)n, (double)n * (double)wanted / 2)) return false;
    bool complement = 2 * wanted >= n;
    uint32_t d = (uint32_t)(complement ? n - 1 - wanted : wanted);
    uint32_t *mate = d ? pair_stubs(&s->random, (uint32_t)n * d, d) : NULL;
    uint64_t *last_seen_by = memory_zeroed(n, sizeof *last_seen_by);
    for (uint64_t u = 0; u < n; u++) {
        for (uint64_t i = 0; i < d; i++) {
            uint32_t v = mate[u * d + i] / d;
            last_seen_by[v] = u + 1;
            if (!complement && u < v) add_edge(s, u, v);
        }
        for (uint64_t v = u + 1; complement && v < n; v++)
            if (last_seen_by[v] != u + 1) add_edge(s, u, v);
    }
    free(last_seen_by);
    free(mate);
    return true;
}

/* SplitMix64, with which other benchmarks draw this family, so that seed 0 gives their graph. */
static uint64_t split_mix(uint64_t *state) {
    uint64_t x = *state += UINT64_C(0x9e3779b97f4a7c15);
    x = (x ^ x >> 30) * UINT64_C(0xbf58476d1ce4e5b9);
    x = (x ^ x >> 27) * UINT64_C(0x94d049bb133111eb);
    return x ^ x >> 31;
}

/* Each bit of the two ends comes from a quadrant of the matrix, with Graph500's shares. */
static graph_edge draw_by_quadrants(uint64_t *state, uint64_t scale) {
    static const uint64_t percent_up_to[] = {57, 76, 95, 100};
    graph_edge e = {0};
    for (; scale > 0; scale--) {
        uint64_t percent = 100 * (split_mix(state) >> 32) >> 32;
        uint32_t quadrant = 0;
        while (percent >= percent_up_to[quadrant]) quadrant++;
        e = (graph_edge){2 * e.source + quadrant / 2, 2 * e.target + quadrant % 2};
    }
    return e;
}

static bool draw_rmat(graph_draft *s) {
    double numbers = exp2((double)s->values[0]);
    if (!set_size(s, numbers, numbers * (double)s->values[1])) return false;
    uint64_t state = 1 + s->seed, count = s->vertex_count;
    uint32_t *names = memory_zeroed(count, sizeof *names);
    for (uint32_t number = 0; number < count; number++) {
        uint32_t *other = &names[split_mix(&state) % (number + 1)];
        names[number] = *other;
        *other = number;
    }
    for (uint64_t draws = count * s->values[1]; draws > 0; draws--) {
        graph_edge e = draw_by_quadrants(&state, s->values[0]);
        if (e.source != e.target) add_edge(s, names[e.source], names[e.target]);
    }
    free(names);
    s->vertex_count = 0; /* A number that no edge has is no vertex. */
    return true;
}

const family families[] = {
    {"regular", "n d", draw_regular, "random, with every degree d"},
    {"gnp", "n p", draw_gnp, "each pair is an edge with probability p"},
    {"complete", "n", draw_complete, "every pair is an edge"},
    {"bipartite", "a b p=1", draw_bipartite, "sides of a and b, each pair with probability p"},
    {"path", "n", draw_path, "n vertices in a line"},
    {"star", "n", draw_star, "a hub and n - 1 leaves"},
    {"cycle", "n", draw_cycle, "a ring"},
    {"circulant", "n d", draw_circulant, "a ring, each vertex joined to the next d/2"},
    {"grid", "rows cols", draw_grid, "a square lattice"},
    {"torus", "rows cols", draw_torus, "a square lattice that wraps around both ways"},
    {"tree", "n", draw_tree, "each vertex joins a random earlier one"},
    {"hypercube", "d", draw_hypercube, "of dimension d"},
    {"power-law", "n m=2", draw_power_law, "each vertex joins m earlier ones, by their degrees"},
    {"rmat", "scale m", draw_rmat, "skewed, with m draws for each of 2^scale numbers"},
    {"high-girth", "n d=3", draw_high_girth, "about n vertices of degree d, and no short cycle"},
    {0},
};
