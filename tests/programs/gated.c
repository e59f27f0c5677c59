/* Keeps every edge of a complete graph busy until the file `gate` exists, so that a test decides
 * how long the run lasts. Any message that is wrong or missing ends the run. The output is the
 * number of rounds. */
#include <poll.h>
#include <unistd.h>

#include "cleave.h"

static bool gate_is_open(const cleave_vertex *v) {
    (void)poll(NULL, 0, 10);
    return access(cleave_setting(v, "gate", ""), F_OK) == 0;
}

/* Tells whether any neighbour said to stop. */
static bool read_inbox(cleave_vertex *v) {
    bool stop = false;
    for (uint32_t port = 0; port < cleave_degree(v); port++) {
        cleave_message m = cleave_receive(v, port);
        if (!m.data || cleave_take(&m) != cleave_round(v) - 1)
            cleave_fail(v, "a message is wrong or missing");
        if (cleave_take(&m)) stop = true;
    }
    return stop;
}

static void gated(cleave_vertex *v) {
    for (bool stop = false; !stop;) {
        stop = cleave_id(v) == 0 && gate_is_open(v);
        cleave_broadcast(v, cleave_round(v), stop);
        cleave_next_round(v);
        if (read_inbox(v)) stop = true;
    }
    cleave_output_vertex(v, cleave_round(v));
}

int main(int argc, char **argv) { return cleave_main(argc, argv, gated); }
