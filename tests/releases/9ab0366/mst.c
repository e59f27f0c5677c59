/* Borůvka's minimum spanning tree. Each edge gets 1 if it is in the tree, and 0 if it is not.
 *
 *     cc mst.c -o mst $(pkg-config --cflags --libs cleave)
 *     cleave run ./mst GRAPH --weights weight --verify-as mst
 *
 * A fragment is a part of the tree, and each vertex starts as one. In a phase every fragment finds
 * the lightest edge that leaves it, and merges along that edge. That halves the number of
 * fragments, so there are at most log2(n) phases.
 *
 * No vertex knows how wide its fragment is. So it waits until all is quiet, twice in each phase,
 * and the report counts those global waits. */
#include <cleave.h>
#include <math.h>

/* The edge's ID breaks ties, so that no two fragments close a cycle of equal weights. */
typedef struct {
    double weight;
    uint64_t id;
} key;

static const key NO_EDGE = {INFINITY, 0};

static bool is_less(key a, key b) {
    return a.weight < b.weight || (a.weight == b.weight && a.id < b.id);
}

static key edge_key(const cleave_vertex *v, uint32_t port) {
    return (key){cleave_weight(v, port), cleave_edge_id(v, port) / 2};
}

static void tell_fragment(cleave_vertex *v, const bool *in_tree, key news, uint32_t except) {
    for (uint32_t port = 0; port < cleave_degree(v); port++)
        if (in_tree[port] && port != except)
            cleave_send(v, port, cleave_real_to_word(news.weight), news.id);
}

/* Floods keys along the tree, and gives the least one that any vertex of the fragment had. */
static key least_in_fragment(cleave_vertex *v, const bool *in_tree, key least) {
    if (is_less(least, NO_EDGE)) tell_fragment(v, in_tree, least, CLEAVE_NONE);
    while (cleave_wait_quiet(v)) {
        uint32_t from = CLEAVE_NONE;
        for (cleave_message m; cleave_next_message(v, &m);) {
            key heard = {cleave_word_to_real(cleave_take(&m))};
            heard.id = cleave_take(&m);
            if (is_less(heard, least)) least = heard, from = m.port;
        }
        if (from != CLEAVE_NONE) tell_fragment(v, in_tree, least, from);
    }
    return least;
}

/* The vertex's own lightest edge to another fragment. It takes one round. */
static key lightest_way_out(cleave_vertex *v, const bool *in_tree, uint64_t fragment) {
    key lightest = NO_EDGE;
    for (uint32_t port = 0; port < cleave_degree(v); port++)
        if (!in_tree[port]) cleave_send(v, port, fragment);
    cleave_next_round(v);
    for (cleave_message m; cleave_next_message(v, &m);)
        if (!in_tree[m.port] && cleave_take(&m) != fragment &&
            is_less(edge_key(v, m.port), lightest))
            lightest = edge_key(v, m.port);
    return lightest;
}

static void add_to_tree(cleave_vertex *v, bool *in_tree, uint32_t port) {
    in_tree[port] = true;
    cleave_output(v, port, 1);
}

/* The vertex that has the fragment's edge tells the other end. It takes one round. */
static void merge_along(cleave_vertex *v, bool *in_tree, key edge) {
    for (uint32_t port = 0; port < cleave_degree(v); port++) {
        if (edge_key(v, port).id != edge.id) continue;
        add_to_tree(v, in_tree, port);
        cleave_send(v, port, true);
    }
    cleave_next_round(v);
    for (cleave_message m; cleave_next_message(v, &m);) add_to_tree(v, in_tree, m.port);
}

static void mst(cleave_vertex *v) {
    bool *in_tree = cleave_alloc(v, cleave_degree(v), sizeof *in_tree);
    for (uint32_t port = 0; port < cleave_degree(v); port++) cleave_output(v, port, 0);
    for (uint64_t fragment = cleave_id(v);;) {
        key edge = least_in_fragment(v, in_tree, lightest_way_out(v, in_tree, fragment));
        if (!is_less(edge, NO_EDGE)) return; /* The fragment spans its component. */
        merge_along(v, in_tree, edge);
        fragment = least_in_fragment(v, in_tree, (key){0, fragment}).id;
    }
}

int main(int argc, char **argv) { return cleave_main(argc, argv, mst); }
