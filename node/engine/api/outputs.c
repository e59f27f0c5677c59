/* cleave.h: outputs. Each is a word, and a note of its kind unless it is a whole number. */
#include "engine/api/outputs.h"

#include <math.h>
#include <string.h>

#include "engine/api/publish.h"
#include "engine/vertex.h"

/* Nobody collects what a guest outputs on its edges. */
static void set_port(cleave_vertex *v, uint32_t port, output_value given) {
    engine *e = v->engine;
    uint32_t slot = vertex_slot(v, port);
    e->outputs[slot] = given.word;
    if (e == e->root) output_notes_set(&e->slot_notes, e->slot_count, slot, given);
    if (e->recorder) publish_output(e->recorder, TRACE_PORT, slot, given);
}

static void set_vertex(cleave_vertex *v, output_value given) {
    engine *e = v->engine->root;
    v->real->output = given.word;
    uint32_t vertex = (uint32_t)(v->real - e->vertices);
    output_notes_set(&e->vertex_notes, e->vertex_count, vertex, given);
    if (e->recorder) publish_output(e->recorder, TRACE_VALUE, vertex, given);
}

/* ---- The kinds ---- */

static output_value from_int(int64_t value) {
    return value < 0 ? (output_value){VALUE_NEGATIVE, -(uint64_t)value}
                     : (output_value){VALUE_WHOLE, (uint64_t)value};
}

static output_value from_real(const cleave_vertex *v, double value) {
    if (isnan(value)) cleave_fail(v, "it output NaN, which is not a number");
    return (output_value){VALUE_REAL, cleave_real_to_word(value)};
}

static output_value from_text(const cleave_vertex *v, const char *text) {
    if (!text) cleave_fail(v, "it output NULL as text");
    if (strlen(text) > CLEAVE_MAX_TEXT_BYTES) cleave_fail(v, "it output a text of over 1 MiB");
    return (output_value){VALUE_TEXT, .text = text};
}

static output_value from_literal(const cleave_vertex *v, const char *text) {
    return (output_value){VALUE_TEXT, TEXT_IS_LITERAL, from_text(v, text).text};
}

static output_value from_id(const cleave_vertex *v, uint32_t id) {
    vertex_require_ids(v, "the label of an ID");
    uint32_t limit = cleave_known(v)->id_limit;
    if (id >= limit)
        cleave_fail(v, "it output the label of ID %u, and the IDs end at %u", id, limit - 1);
    return (output_value){VALUE_LABEL, id};
}

void cleave_output(cleave_vertex *v, uint32_t port, uint64_t value) {
    set_port(v, port, (output_value){VALUE_WHOLE, value});
}

void cleave_output_int(cleave_vertex *v, uint32_t port, int64_t value) {
    set_port(v, port, from_int(value));
}

void cleave_output_real(cleave_vertex *v, uint32_t port, double value) {
    set_port(v, port, from_real(v, value));
}

void cleave_output_text(cleave_vertex *v, uint32_t port, const char *text) {
    set_port(v, port, from_text(v, text));
}

void cleave_output_label(cleave_vertex *v, uint32_t port, uint32_t id) {
    set_port(v, port, from_id(v, id));
}

void cleave_output_vertex(cleave_vertex *v, uint64_t value) {
    set_vertex(v, (output_value){VALUE_WHOLE, value});
}

void cleave_output_vertex_int(cleave_vertex *v, int64_t value) { set_vertex(v, from_int(value)); }

void cleave_output_vertex_real(cleave_vertex *v, double value) {
    set_vertex(v, from_real(v, value));
}

void cleave_output_vertex_text(cleave_vertex *v, const char *text) {
    set_vertex(v, from_text(v, text));
}

void cleave_output_vertex_label(cleave_vertex *v, uint32_t id) { set_vertex(v, from_id(v, id)); }

void outputs_set_port_literal(cleave_vertex *v, uint32_t port, const char *text) {
    set_port(v, port, from_literal(v, text));
}

void outputs_set_vertex_literal(cleave_vertex *v, const char *text) {
    set_vertex(v, from_literal(v, text));
}
