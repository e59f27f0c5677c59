#include "process/receipt.h"

#include <sodium.h>

#include "wire.h"

void receipt_begin(receipt *r) { buffer_clear(&r->fields); }

static void close_digest(receipt *r) {
    if (r->sender) {
        wire_put(&r->fields, r->sender);
        wire_put(&r->fields, (uint32_t)r->digest);
    }
    r->sender = 0;
    r->digest = 0;
}

/* A sum, because the order in which a vertex fills its ports cannot be seen by a neighbour. */
void receipt_add(receipt *r, const engine *e, const letter *l) {
    const uint64_t key[2] = {htole64(l->slot)};
    uint64_t hash = 0;
    if (r->sender != e->owners[l->slot] + 1) close_digest(r);
    r->sender = e->owners[l->slot] + 1;
    crypto_shorthash((uint8_t *)&hash, letter_view(l).data, l->size, (const uint8_t *)key);
    r->digest += le64toh(hash);
}

void receipt_end(receipt *r, const engine *e) {
    close_digest(r);
    wire_put(&r->fields, 0);
    wire_put(&r->fields, engine_next_wake(e));
    wire_put(&r->fields, engine_awaits_quiet(e));
    wire_put(&r->fields, e->running);
}

uint32_t receipt_find_culprit(bytes first, bytes second) {
    for (wire_reader a = wire_read(first), b = wire_read(second);;) {
        uint32_t x = wire_get_u32(&a), y = wire_get_u32(&b);
        if (x != y) return x && (x < y || !y) ? x : y;
        if (!x || wire_get(&a) != wire_get(&b)) return x;
    }
}
