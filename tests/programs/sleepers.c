/* Passes a message along a path of sleepers. Vertex 0 sends it in round `send_at`. The others sleep
 * until it comes or the clock shows `alarm`, except the one with the ID `deaf`, which only the
 * alarm wakes. The output is twice the round of waking, plus 1 if there was mail. */
#include "cleave.h"

static void pass_on(cleave_vertex *v) {
    for (uint32_t port = 0; port < cleave_degree(v); port++)
        if (cleave_neighbor_id(v, port) > cleave_id(v)) cleave_send(v, port, 1);
}

static bool sleep_through(cleave_vertex *v, uint64_t round) {
    cleave_message message;
    cleave_sleep_until(v, round);
    return cleave_next_message(v, &message);
}

static void sleepers(cleave_vertex *v) {
    uint64_t alarm = cleave_setting_uint(v, "alarm", CLEAVE_NEVER);
    bool first = cleave_id(v) == 0, mail = false;
    if (first)
        mail = sleep_through(v, cleave_setting_uint(v, "send_at", 0));
    else if (cleave_id(v) == cleave_setting_uint(v, "deaf", CLEAVE_NONE))
        mail = sleep_through(v, alarm);
    else
        mail = cleave_wait(v, alarm);
    cleave_output_vertex(v, 2 * cleave_round(v) + mail);
    if (first || mail) pass_on(v);
}

int main(int argc, char **argv) { return cleave_main(argc, argv, sleepers); }
