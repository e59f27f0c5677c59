/* Luby's maximal independent set. Each vertex outputs 1 if it is in the set, and 0 if it is not.
 *
 *     cc luby.c -o luby $(pkg-config --cflags --libs cleave)
 *     cleave run ./luby GRAPH --seed 1 --verify-as mis
 *
 * In each step the vertices that are left draw ranks. One that beats all its neighbours joins the
 * set, and those neighbours leave. It takes O(log n) steps of two rounds, with high probability. */
#include <cleave.h>

/* The ID breaks ties. A neighbour that has left is silent. */
static bool beats_neighbors(cleave_vertex *v) {
    uint64_t rank = cleave_random(v);
    bool best = true;
    cleave_broadcast(v, rank);
    cleave_next_round(v);
    for (cleave_message m; cleave_next_message(v, &m);) {
        uint64_t theirs = cleave_take(&m);
        best &= rank > theirs || (rank == theirs && cleave_id(v) > cleave_neighbor_id(v, m.port));
    }
    return best;
}

static bool joins(cleave_vertex *v) {
    for (;;) {
        if (beats_neighbors(v)) {
            cleave_broadcast(v, true);
            return true;
        }
        cleave_next_round(v);
        if (cleave_has_mail(v)) return false;
    }
}

static void luby(cleave_vertex *v) {
    cleave_publish_role(v, "competing");
    bool member = joins(v);
    cleave_publish_role(v, member ? "in the set" : "beside the set");
    cleave_output_vertex(v, member);
    cleave_count(v, "members", member);
}

int main(int argc, char **argv) { return cleave_main(argc, argv, luby); }
