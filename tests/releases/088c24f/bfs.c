/* Breadth-first search. Each vertex outputs its distance from the root, if it has one.
 *
 *     cc bfs.c -o bfs $(pkg-config --cflags --libs cleave)
 *     cleave run ./bfs GRAPH --set root=0
 *
 * The root is an ID, so 0 is the first vertex in the file, whatever its label. The wave moves one
 * hop per round. A vertex sleeps until it arrives, which costs nothing. */
#include <cleave.h>
#include <inttypes.h>

/* Passes the wave on, except to the neighbours that it came from. */
static void announce(cleave_vertex *v, uint64_t distance) {
    for (uint32_t port = 0; port < cleave_degree(v); port++)
        if (!cleave_receive(v, port).data) cleave_send(v, port, distance);
}

/* No path has n edges, so a vertex that has heard nothing by then is out of reach. */
static uint64_t await_wave(cleave_vertex *v) {
    cleave_message first;
    if (!cleave_wait(v, cleave_known(v)->vertices)) return CLEAVE_UNDECIDED;
    cleave_next_message(v, &first);
    return cleave_take(&first) + 1;
}

static void bfs(cleave_vertex *v) {
    bool is_root = cleave_id(v) == cleave_setting_uint(v, "root", 0);
    uint64_t distance = is_root ? 0 : await_wave(v);
    if (distance == CLEAVE_UNDECIDED) {
        cleave_log(v, "the root, ID %" PRIu64 ", is out of reach",
                   cleave_setting_uint(v, "root", 0));
        return;
    }
    announce(v, distance);
    cleave_output_vertex(v, distance);
    cleave_count(v, "reached", 1);
}

int main(int argc, char **argv) { return cleave_main(argc, argv, bfs); }
