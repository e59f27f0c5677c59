#include "engine/trace_recorder.h"

#include <stdlib.h>

#include "support/memory.h"
#include "wire.h"

enum { MOST_MESSAGE_BYTES = 64, MOST_TEXT_BYTES = 512 };

typedef struct {
    char *now, *reported; /* NULL stands for the empty text. */
    bool listed;
} cell;

/* The values of one kind, by slot or by vertex. */
typedef struct {
    cell *cells;
    uint32_t *touched, touched_count; /* In this step. */
} column;

struct trace_recorder {
    column columns[TRACE_ROLE + 1]; /* From TRACE_PORT on. */
    char **slot_roles;
    buffer items; /* The items of this step. The two counts are per step too. */
    uint64_t item_count, line_count;
};

static const char *or_empty(const char *text) { return text ? text : ""; }

/* Stores a copy of the text, and tells whether that is a change. */
static bool replace(char **kept, const char *text) {
    if (strcmp(or_empty(*kept), text) == 0) return false;
    free(*kept);
    *kept = memory_format("%s", text);
    return true;
}

trace_recorder *recorder_open(uint32_t vertices, uint32_t slots) {
    trace_recorder *r = memory_zeroed(1, sizeof *r);
    for (trace_kind kind = TRACE_PORT; kind <= TRACE_ROLE; kind++) {
        uint32_t count = kind == TRACE_PORT ? slots : vertices;
        r->columns[kind] =
            (column){memory_zeroed(count, sizeof(cell)), memory_zeroed(count, sizeof(uint32_t))};
    }
    r->slot_roles = memory_zeroed(slots, sizeof *r->slot_roles);
    return r;
}

void recorder_set(trace_recorder *r, trace_kind kind, uint32_t place, const char *text) {
    column *c = &r->columns[kind];
    if (!replace(&c->cells[place].now, text) || c->cells[place].listed) return;
    c->cells[place].listed = true;
    c->touched[c->touched_count++] = place;
}

void recorder_set_slot_role(trace_recorder *r, uint32_t slot, const char *role) {
    replace(&r->slot_roles[slot], role);
}

/* The first of the slots' roles that comes after `last` in the alphabet, or NULL. */
static const char *next_role(const trace_recorder *r, uint32_t slot, uint32_t end_slot,
                             const char *last) {
    const char *next = NULL;
    for (; slot < end_slot; slot++) {
        const char *role = or_empty(r->slot_roles[slot]);
        if (strcmp(role, last) > 0 && (!next || strcmp(role, next) < 0)) next = role;
    }
    return next;
}

void recorder_gather_roles(trace_recorder *r, uint32_t vertex, uint32_t first_slot,
                           uint32_t end_slot, const char *role) {
    buffer lines = {0};
    for (const char *next = ""; (next = next_role(r, first_slot, end_slot, next));) {
        if (lines.size) buffer_append(&lines, "\n", 1);
        buffer_append(&lines, next, strlen(next));
    }
    buffer_append(&lines, "", 1);
    recorder_set(r, TRACE_ROLE, vertex, first_slot < end_slot ? (char *)lines.data : role);
    buffer_free(&lines);
}

void recorder_note(trace_recorder *r, trace_kind kind, uint32_t place, bytes content) {
    size_t most = kind < TRACE_PORT ? MOST_MESSAGE_BYTES : MOST_TEXT_BYTES;
    if (kind == TRACE_LOG && ++r->line_count > MOST_LOG_LINES) return;
    r->item_count++;
    wire_put(&r->items, kind);
    wire_put(&r->items, place);
    wire_put(&r->items, content.size > most ? content.size - most : 0);
    wire_put_bytes(&r->items, (bytes){content.data, content.size > most ? most : content.size});
}

static void note_changes(trace_recorder *r, trace_kind kind) {
    column *c = &r->columns[kind];
    for (uint32_t i = 0; i < c->touched_count; i++) {
        cell *at = &c->cells[c->touched[i]];
        at->listed = false;
        if (replace(&at->reported, at->now))
            recorder_note(r, kind, c->touched[i], (bytes){(uint8_t *)at->now, strlen(at->now)});
    }
    c->touched_count = 0;
}

void recorder_end_step(trace_recorder *r, buffer *out) {
    for (trace_kind kind = TRACE_PORT; kind <= TRACE_ROLE; kind++) note_changes(r, kind);
    if (out) wire_put(out, r->item_count);
    if (out && r->item_count) buffer_append(out, r->items.data, r->items.size);
    buffer_clear(&r->items);
    r->item_count = r->line_count = 0;
}
