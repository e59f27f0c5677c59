/* cleave.h: what a vertex knows, its random stream and its memory. */
#include <endian.h>
#include <sodium.h>
#include <stdalign.h>
#include <stdlib.h>
#include <string.h>

#include "support/memory.h"
#include "support/number.h"
#include "vertex/vertex.h"

const cleave_globals *cleave_known(const cleave_vertex *v) { return &v->engine->globals; }

uint32_t cleave_id(const cleave_vertex *v) { return v->real->id; }

uint32_t cleave_degree(const cleave_vertex *v) { return v->degree; }

uint32_t cleave_neighbor_id(const cleave_vertex *v, uint32_t port) {
    return vertex_slot(v, port)->neighbor_id;
}

const char *cleave_setting(const cleave_vertex *v, const char *key, const char *fallback) {
    const engine *e = v->engine;
    for (uint32_t i = e->setting_count; i-- > 0;)
        if (strcmp(e->settings[i].key, key) == 0) return e->settings[i].value;
    return fallback;
}

uint64_t cleave_setting_uint(const cleave_vertex *v, const char *key, uint64_t fallback) {
    const char *text = cleave_setting(v, key, NULL);
    if (text && !number_parse(text, 0, UINT64_MAX, &fallback))
        cleave_fail(v, "--set %s=%s should be a whole number", key, text);
    return fallback;
}

typedef struct random_stream {
    uint8_t key[crypto_stream_chacha20_KEYBYTES];
    uint64_t drawn;
    uint64_t block[8];
} random_stream;

static random_stream *open_stream(uint64_t seed, uint64_t id) {
    random_stream *stream = memory_zeroed(1, sizeof *stream);
    const uint64_t origin[] = {htole64(seed), htole64(id)};
    crypto_generichash(stream->key, sizeof stream->key, (const uint8_t *)origin, sizeof origin,
                       NULL, 0);
    return stream;
}

uint64_t cleave_random(cleave_vertex *v) {
    if (!v->real->random) v->real->random = open_stream(v->engine->seed, v->real->id);
    random_stream *stream = v->real->random;
    size_t index = stream->drawn % COUNT_OF(stream->block);
    if (index == 0) {
        uint64_t nonce = htole64(stream->drawn);
        crypto_stream_chacha20((uint8_t *)stream->block, sizeof stream->block,
                               (const uint8_t *)&nonce, stream->key);
    }
    stream->drawn++;
    return le64toh(stream->block[index]);
}

uint64_t cleave_random_below(cleave_vertex *v, uint64_t limit) {
    if (limit == 0) cleave_fail(v, "it asked for a random number below 0");
    uint64_t biased_below = -limit % limit, value = cleave_random(v);
    while (value < biased_below) value = cleave_random(v);
    return value % limit;
}

typedef struct allocation {
    struct allocation *next;
    alignas(max_align_t) char data[];
} allocation;

void *cleave_alloc(cleave_vertex *v, size_t count, size_t item_bytes) {
    size_t size = 0;
    bool fits = !__builtin_mul_overflow(count, item_bytes, &size) && size < PTRDIFF_MAX / 2;
    allocation *a = fits ? calloc(1, sizeof *a + size) : NULL;
    if (!a) cleave_fail(v, "there is no memory for %zu items of %zu bytes", count, item_bytes);
    a->next = v->allocations;
    v->allocations = a;
    return a->data;
}

void vertex_free_allocations(cleave_vertex *v) {
    for (allocation *a = v->allocations, *next; a; a = next) {
        next = a->next;
        free(a);
    }
}
