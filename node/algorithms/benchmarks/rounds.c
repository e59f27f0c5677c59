/* The two extremes of a round's cost. Each vertex outputs how many messages it received. */
#include "methods.h"

enum { DEFAULT_ROUNDS = 100 };

static const uint8_t payload[16];

/* Every edge carries 16 bytes each way in every round. */
void benchmark_flood(cleave_vertex *v, halting halt, uint64_t *unused) {
    (void)halt;
    (void)unused;
    uint64_t rounds = cleave_setting_uint(v, "rounds", DEFAULT_ROUNDS), received = 0;
    while (cleave_round(v) < rounds) {
        for (uint32_t port = 0; port < cleave_degree(v); port++)
            cleave_send_bytes(v, port, payload, sizeof payload);
        cleave_next_round(v);
        for (cleave_message m; cleave_next_message(v, &m);) received++;
    }
    cleave_output_vertex(v, received);
}

/* One token starts at ID 0, and leaves each vertex by the port after the one that it came in on. */
void benchmark_relay(cleave_vertex *v, halting halt, uint64_t *unused) {
    (void)halt;
    (void)unused;
    uint64_t rounds = cleave_setting_uint(v, "rounds", DEFAULT_ROUNDS), received = 0;
    if (cleave_id(v) == 0 && cleave_degree(v) > 0 && rounds > 0)
        cleave_send_bytes(v, 0, payload, sizeof payload);
    while (cleave_wait(v, rounds)) {
        for (cleave_message m; cleave_next_message(v, &m); received++)
            if (cleave_round(v) < rounds)
                cleave_send_bytes(v, (m.port + 1) % cleave_degree(v), m.data, m.size);
    }
    cleave_output_vertex(v, received);
}
