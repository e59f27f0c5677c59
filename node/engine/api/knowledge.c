/* cleave.h: what a vertex knows, its random stream and its memory. */
#include <string.h>

#include "engine/edge_ids.h"
#include "engine/vertex.h"
#include "support/memory.h"
#include "support/number.h"
#include "support/random.h"

const cleave_globals *cleave_known(const cleave_vertex *v) {
    return v == v->real->vertex ? &v->engine->globals : &v->engine->root->child_globals;
}

uint32_t cleave_id(const cleave_vertex *v) {
    vertex_require_ids(v, "its ID");
    return v->real->id;
}

uint32_t cleave_degree(const cleave_vertex *v) { return v->degree; }

uint64_t cleave_edge_id(const cleave_vertex *v, uint32_t port) {
    vertex_require_ids(v, "the ID of an edge");
    return v->engine->edge_ids[vertex_slot(v, port)];
}

uint32_t cleave_neighbor_id(const cleave_vertex *v, uint32_t port) {
    vertex_require_ids(v, "a neighbour's ID");
    return engine_neighbor_id(v->engine->root, cleave_edge_id(v, port));
}

const char *cleave_setting(const cleave_vertex *v, const char *key, const char *fallback) {
    const engine *e = v->engine->root;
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

static random_stream *stream_of(cleave_vertex *v) {
    real_vertex *real = v->real;
    if (real->random) return real->random;
    real->random = memory_zeroed(1, sizeof *real->random);
    *real->random = random_open(v->engine->root->seed, real->id);
    return real->random;
}

uint64_t cleave_random(cleave_vertex *v) { return random_next(stream_of(v)); }

uint64_t cleave_random_below(cleave_vertex *v, uint64_t limit) {
    if (limit == 0) cleave_fail(v, "it asked for a random number below 0");
    return random_below(stream_of(v), limit);
}

void *cleave_alloc(cleave_vertex *v, size_t count, size_t item_bytes) {
    void *memory = arena_alloc(&v->memory, count, item_bytes);
    if (!memory) cleave_fail(v, "there is no memory for %zu items of %zu bytes", count, item_bytes);
    return memory;
}

void cleave_free(void *memory) {
    if (memory) arena_free(memory);
}
