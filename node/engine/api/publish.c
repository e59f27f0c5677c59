/* cleave.h: publishing. Mistakes fail a vertex with or without a recorder, so that a traced run
 * ends like any other. frames.h tells how a value is spelled. */
#include "engine/api/publish.h"

#include <inttypes.h>
#include <stdio.h>

#include "engine/vertex.h"
#include "support/number.h"

typedef struct {
    char text[CLEAVE_MAX_PUBLISHED_BYTES + 2]; /* With the mark before it, and the NUL. */
} spelling;

/* The name and the offset that a child and its ancestors gave to cleave_publish_part. */
typedef struct published_part {
    spelling name;
    uint64_t offset;
} published_part;

static const published_part *part_of(const cleave_vertex *v) {
    static const published_part whole = {{""}, 0};
    while (v && !v->part) v = v->parent;
    return v ? v->part : &whole;
}

static spelling spell_number(const char *mark, uint64_t number, uint64_t offset) {
    spelling s = {""};
    if (number != CLEAVE_UNDECIDED)
        snprintf(s.text, sizeof s.text, "%s%" PRIu64, mark, number + offset);
    return s;
}

static void append(spelling *s, const char *text) {
    strncat(s->text, text, sizeof s->text - 1 - strlen(s->text));
}

/* `outer` is the spelled name of a part, or empty. */
static spelling spell_text(const char *outer, const char *text) {
    spelling s = {""};
    append(&s, outer);
    if (!text || !*text) return s;
    append(&s, *outer ? " / " : "'");
    append(&s, text);
    return s;
}

void publish_output(trace_recorder *r, trace_kind kind, uint32_t place, output_value value) {
    spelling s = spell_number(value.kind == VALUE_NEGATIVE ? "'-"
                              : value.kind == VALUE_LABEL  ? "@"
                                                           : "=",
                              value.word, 0);
    if (value.kind == VALUE_TEXT) s = spell_text("", value.text);
    if (value.kind == VALUE_REAL)
        s = spell_text("", number_format_real(number_from_bits(value.word)).text);
    recorder_set(r, kind, place, s.text);
}

void cleave_publish(cleave_vertex *v, uint32_t port, uint64_t value) {
    uint32_t slot = vertex_slot(v, port);
    trace_recorder *r = v->engine->recorder;
    if (r) recorder_set(r, TRACE_PORT, slot, spell_number("#", value, part_of(v)->offset).text);
}

void cleave_publish_text(cleave_vertex *v, uint32_t port, const char *text) {
    uint32_t slot = vertex_slot(v, port);
    trace_recorder *r = v->engine->recorder;
    if (r) recorder_set(r, TRACE_PORT, slot, spell_text(part_of(v)->name.text, text).text);
}

void cleave_publish_direction(cleave_vertex *v, uint32_t port, uint64_t outgoing) {
    uint32_t slot = vertex_slot(v, port);
    trace_recorder *r = v->engine->recorder;
    if (r) recorder_set(r, TRACE_PORT, slot, outgoing == 1 ? ">" : outgoing == 0 ? "<" : "");
}

void cleave_publish_vertex(cleave_vertex *v, uint64_t value) {
    trace_recorder *r = v->engine->recorder;
    if (r) recorder_set(r, TRACE_VALUE, v->vertex_index, spell_number("#", value, 0).text);
}

void cleave_publish_vertex_text(cleave_vertex *v, const char *text) {
    trace_recorder *r = v->engine->recorder;
    if (r) recorder_set(r, TRACE_VALUE, v->vertex_index, spell_text("", text).text);
}

void cleave_publish_role(cleave_vertex *v, const char *role) {
    trace_recorder *r = v->engine->recorder;
    if (!r) return;
    spelling word = {""};
    append(&word, role ? role : "");
    for (uint32_t port = 0; port < v->degree; port++)
        recorder_set_slot_role(r, vertex_slot_unchecked(v, port), word.text);
    recorder_gather_roles(r, v->vertex_index, v->real->vertex->first_slot, v->real->end_slot,
                          word.text);
}

void cleave_publish_part(cleave_vertex *child, const char *name, uint64_t offset) {
    if (!child->engine->recorder) return;
    const published_part *outer = part_of(child->parent);
    if (!child->part) child->part = cleave_alloc(child, 1, sizeof *child->part);
    *child->part = (published_part){spell_text(outer->name.text, name), outer->offset + offset};
    for (uint32_t port = 0; port < child->degree; port++) cleave_publish_text(child, port, NULL);
}
