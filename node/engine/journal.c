#include "engine/journal.h"

#include <stdlib.h>

#include "support/memory.h"
#include "wire.h"

enum { MOST_MESSAGE_BYTES = 64, MOST_TEXT_BYTES = 512, MOST_LINES_PER_STEP = 10000 };

typedef struct {
    char *now, *reported; /* NULL stands for the empty text. */
    bool listed;
} cell;

/* The values of one kind, by slot or by vertex. */
typedef struct {
    cell *cells;
    uint32_t *touched, touched_count; /* In this step. */
} column;

struct journal {
    column columns[TRACE_ROLE + 1]; /* From TRACE_PORT on. */
    char **slot_roles;
    buffer items; /* Of this step, like the two counts. */
    uint64_t item_count, line_count;
};

static const char *or_empty(const char *text) { return text ? text : ""; }

/* Tells whether the text was another. */
static bool replace(char **kept, const char *text) {
    if (strcmp(or_empty(*kept), text) == 0) return false;
    free(*kept);
    *kept = memory_format("%s", text);
    return true;
}

journal *journal_open(uint32_t vertices, uint32_t slots) {
    journal *j = memory_zeroed(1, sizeof *j);
    for (trace_kind kind = TRACE_PORT; kind <= TRACE_ROLE; kind++) {
        uint32_t count = kind == TRACE_PORT ? slots : vertices;
        j->columns[kind] =
            (column){memory_zeroed(count, sizeof(cell)), memory_zeroed(count, sizeof(uint32_t))};
    }
    j->slot_roles = memory_zeroed(slots, sizeof *j->slot_roles);
    return j;
}

void journal_set(journal *j, trace_kind kind, uint32_t place, const char *text) {
    column *c = &j->columns[kind];
    if (!replace(&c->cells[place].now, text) || c->cells[place].listed) return;
    c->cells[place].listed = true;
    c->touched[c->touched_count++] = place;
}

void journal_set_slot_role(journal *j, uint32_t slot, const char *role) {
    replace(&j->slot_roles[slot], role);
}

/* The first of the slots' roles that comes after `last` in the alphabet, or NULL. */
static const char *next_role(const journal *j, uint32_t slot, uint32_t end_slot, const char *last) {
    const char *next = NULL;
    for (; slot < end_slot; slot++) {
        const char *role = or_empty(j->slot_roles[slot]);
        if (strcmp(role, last) > 0 && (!next || strcmp(role, next) < 0)) next = role;
    }
    return next;
}

void journal_gather_roles(journal *j, uint32_t vertex, uint32_t first_slot, uint32_t end_slot,
                          const char *role) {
    buffer lines = {0};
    for (const char *next = ""; (next = next_role(j, first_slot, end_slot, next));) {
        if (lines.size) buffer_append(&lines, "\n", 1);
        buffer_append(&lines, next, strlen(next));
    }
    buffer_append(&lines, "", 1);
    journal_set(j, TRACE_ROLE, vertex, first_slot < end_slot ? (char *)lines.data : role);
    buffer_free(&lines);
}

void journal_note(journal *j, trace_kind kind, uint32_t place, bytes content) {
    size_t most = kind == TRACE_SENT || kind == TRACE_LOST ? MOST_MESSAGE_BYTES : MOST_TEXT_BYTES;
    if (kind == TRACE_LOG && ++j->line_count > MOST_LINES_PER_STEP) return;
    j->item_count++;
    wire_put(&j->items, kind);
    wire_put(&j->items, place);
    wire_put(&j->items, content.size > most ? content.size - most : 0);
    wire_put_bytes(&j->items, (bytes){content.data, content.size > most ? most : content.size});
}

static void note_changes(journal *j, trace_kind kind) {
    column *c = &j->columns[kind];
    for (uint32_t i = 0; i < c->touched_count; i++) {
        cell *at = &c->cells[c->touched[i]];
        at->listed = false;
        if (replace(&at->reported, at->now))
            journal_note(j, kind, c->touched[i], (bytes){(uint8_t *)at->now, strlen(at->now)});
    }
    c->touched_count = 0;
}

void journal_end_step(journal *j, buffer *out) {
    for (trace_kind kind = TRACE_PORT; kind <= TRACE_ROLE; kind++) note_changes(j, kind);
    if (out) wire_put(out, j->item_count);
    if (out && j->item_count) buffer_append(out, j->items.data, j->items.size);
    buffer_clear(&j->items);
    j->item_count = j->line_count = 0;
}
