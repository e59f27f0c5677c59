/* Sends `bytes` bytes each way on every edge in one round, and checks each byte that comes. The
 * output is the number of bytes read. */
#include <string.h>

#include "cleave.h"

/* The period is prime, so that a block out of place shows. */
static void fill(uint8_t *data, size_t size, uint32_t id) {
    for (size_t i = 0; i < size; i++) data[i] = (uint8_t)((i + id) % 251);
}

static void bulk(cleave_vertex *v) {
    size_t size = cleave_setting_uint(v, "bytes", 1), total = 0;
    uint8_t *pattern = cleave_alloc(v, size, 1);
    fill(pattern, size, cleave_id(v));
    for (uint32_t port = 0; port < cleave_degree(v); port++)
        cleave_send_bytes(v, port, pattern, size);
    cleave_next_round(v);

    for (cleave_message m; cleave_next_message(v, &m);) {
        fill(pattern, size, cleave_neighbor_id(v, m.port));
        if (m.size != size || memcmp(m.data, pattern, size) != 0)
            cleave_fail(v, "a message changed on the way");
        total += m.size;
    }
    cleave_output_vertex(v, total);
}

int main(int argc, char **argv) { return cleave_main(argc, argv, bulk); }
