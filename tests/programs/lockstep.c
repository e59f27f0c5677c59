/* Checks that a message sent in round r is read in round r + 1 and in no other. Each vertex is
 * silent in every third round, and the one with the ID `slow` dawdles before it sends and before it
 * reads. The output is the number of messages read. */
#include <inttypes.h>
#include <poll.h>

#include "cleave.h"

static bool speaks(uint32_t id, uint64_t round) { return (id + round) % 3 != 0; }

static void dawdle(const cleave_vertex *v) {
    if (cleave_id(v) == cleave_setting_uint(v, "slow", CLEAVE_NONE)) (void)poll(NULL, 0, 20);
}

static bool read_port(cleave_vertex *v, uint32_t port, uint64_t sent_in) {
    uint32_t sender = cleave_neighbor_id(v, port);
    cleave_message m = cleave_receive(v, port);
    if (!speaks(sender, sent_in)) {
        if (m.data) cleave_fail(v, "mail that was not sent in round %" PRIu64, sent_in);
        return false;
    }
    if (!m.data || cleave_take(&m) != sent_in || cleave_take(&m) != sender || m.size != 0)
        cleave_fail(v, "the mail of round %" PRIu64 " is wrong or missing", sent_in);
    return true;
}

static void lockstep(cleave_vertex *v) {
    uint64_t rounds = cleave_setting_uint(v, "rounds", 1), messages = 0;
    for (uint64_t round = 0; round < rounds; round++) {
        dawdle(v);
        if (speaks(cleave_id(v), round)) cleave_broadcast(v, cleave_round(v), cleave_id(v));
        cleave_next_round(v);
        dawdle(v);
        for (uint32_t port = 0; port < cleave_degree(v); port++)
            messages += read_port(v, port, round);
    }
    cleave_output_vertex(v, messages);
}

int main(int argc, char **argv) { return cleave_main(argc, argv, lockstep); }
