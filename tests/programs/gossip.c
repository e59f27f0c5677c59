/* Talks, sleeps and waits for quiet at random, and outputs a digest of all that it heard and when.
 * It accepts any message, so that any fault shows in its output and none makes it fail. */
#include "cleave.h"

enum { LAST_ROUND = 16 };

static uint64_t listen_to(cleave_vertex *v, uint64_t digest) {
    for (cleave_message m; cleave_next_message(v, &m);) {
        digest = (digest * 31 + cleave_round(v)) * 31 + m.port;
        for (size_t i = 0; i < m.size; i++) digest = digest * 31 + m.data[i];
    }
    return digest % 1000000007;
}

static void gossip(cleave_vertex *v) {
    uint64_t digest = cleave_round(v) + 1000 * (uint64_t)cleave_known(v)->lossy;
    while (cleave_round(v) < LAST_ROUND) {
        for (uint32_t port = 0; port < cleave_degree(v); port++)
            if (cleave_random_below(v, 3)) cleave_send(v, port, digest, port);
        uint64_t end = cleave_round(v) + 1 + cleave_random_below(v, 5);
        while (cleave_wait(v, end)) digest = listen_to(v, digest);
        cleave_output_vertex(v, digest);
    }
    while (cleave_wait_quiet(v)) digest = listen_to(v, digest);
    cleave_output_vertex(v, digest * 100 + cleave_round(v));
}

int main(int argc, char **argv) { return cleave_main(argc, argv, gossip); }
