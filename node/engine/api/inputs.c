/* cleave.h: weights, the vertex's label and input, and vertices that the user names by label. */
#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "engine/vertex.h"
#include "support/number.h"

uint32_t cleave_setting_vertex(const cleave_vertex *v, const char *key, uint32_t fallback) {
    const engine *e = v->engine->root;
    for (uint32_t i = e->setting_count; i-- > 0;) {
        const engine_setting *s = &e->settings[i];
        if (strcmp(s->key, key) != 0) continue;
        vertex_require_ids(v, "the ID of the vertex that --set names");
        if (s->named_id == CLEAVE_NONE)
            cleave_fail(v, "--set %s=%s: no vertex of the graph has that label", key, s->value);
        return s->named_id;
    }
    return fallback;
}

const char *cleave_label(const cleave_vertex *v) {
    const engine *e = v->engine->root;
    vertex_require_ids(v, "its label");
    return (const char *)e->inputs.labels.data + e->inputs.label_offsets[v->real - e->vertices];
}

bool cleave_has_weights(const cleave_vertex *v) { return v->engine->inputs.weights != NULL; }

double cleave_weight(const cleave_vertex *v, uint32_t port) {
    uint32_t slot = vertex_slot(v, port);
    if (v->engine != v->engine->root) cleave_fail(v, "the edges of a guest have no weights");
    return cleave_has_weights(v) ? v->engine->inputs.weights[slot] : 1;
}

static vertex_input own_input(const cleave_vertex *v) {
    const engine *e = v->engine->root;
    return e->inputs.vertices ? e->inputs.vertices[v->real - e->vertices] : (vertex_input){0};
}

const char *cleave_input(const cleave_vertex *v) { return own_input(v).text; }

static _Noreturn void refuse_input(const cleave_vertex *v, const char *expected) {
    cleave_fail(v, "%s:%u: the input \"%.60s\" should be %s", v->engine->root->inputs.file_name,
                own_input(v).line, cleave_input(v), expected);
}

int64_t cleave_input_int(const cleave_vertex *v, int64_t fallback) {
    const char *text = cleave_input(v);
    char *end = NULL;
    if (!text) return fallback;
    errno = 0;
    int64_t value = strtoll(text, &end, 10);
    if (errno || end == text || *end) refuse_input(v, "a whole number of at most 63 bits");
    return value;
}

double cleave_input_real(const cleave_vertex *v, double fallback) {
    const char *text = cleave_input(v);
    if (text && !number_parse_real(text, &fallback)) refuse_input(v, "a number");
    return fallback;
}

uint64_t cleave_real_to_word(double real) { return number_bits(real); }

double cleave_word_to_real(uint64_t word) { return number_from_bits(word); }
