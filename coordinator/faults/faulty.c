#include "faults/faulty.h"

#include "support/memory.h"

static faultiness caused_by(const fault_kind *kind) {
    if (strcmp(kind->name, "crash") == 0) return FAULTY_CRASHED;
    bool forges = strcmp(kind->name, "forge") == 0 || strcmp(kind->name, "byzantine") == 0;
    return forges ? FAULTY_TRAITOR : FAULTY_NOT;
}

void faulty_mark(uint8_t **faulty, const graph *g, uint32_t vertex, faultiness how) {
    if (!*faulty) *faulty = memory_zeroed(g->vertex_count, sizeof **faulty);
    if (how > (*faulty)[vertex]) (*faulty)[vertex] = (uint8_t)how;
}

uint8_t *faulty_find(const fault_list *list, const fault_event *events, size_t count,
                     const graph *g) {
    uint8_t *faulty = NULL;
    for (size_t i = 0; i < count; i++) {
        faultiness caused = caused_by(list->items[events[i].fault].kind);
        if (caused != FAULTY_NOT) faulty_mark(&faulty, g, events[i].vertex, caused);
    }
    return faulty;
}
