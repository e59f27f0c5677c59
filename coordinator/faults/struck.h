/* What the visible faults of a run did, each deed as an exact SPEC. --save-faults writes this. */
#pragma once

#include <stdio.h>

#include "faults/fault.h"

typedef struct {
    uint64_t clock;
    message_effect effect; /* EFFECT_NONE for a deed to a vertex, which has an `order`. */
    fault_order order;
    uint32_t place; /* The vertex, or the direction of the edge as in targets.h. */
    uint32_t delay;
    bool overtake, silences;
    /* Where in `details` lie the forged bytes, or the neighbours that a last step reached. */
    size_t detail_offset, detail_bytes;
    size_t number; /* In order of arrival. */
} struck_fault;

/* A zeroed list is empty. */
typedef struct {
    struck_fault *items;
    size_t count, capacity;
    buffer details;
} struck_list;

void struck_add(struck_list *list, struck_fault deed, bytes detail);
static inline bytes struck_detail(const struck_list *list, const struck_fault *deed) {
    return (bytes){deed->detail_bytes ? list->details.data + deed->detail_offset : NULL,
                   deed->detail_bytes};
}
/* A copy of the deeds from `first` up to `end`, or else of all the others. */
struck_list struck_copy(const struck_list *list, size_t first, size_t end, bool inside);
/* Gives the list an order that depends on neither timing nor packing. It leaves out the messages of
 * `unfinished_clock`, a step in which the run failed before all processes had reported. */
void struck_finish(struck_list *list, uint64_t unfinished_clock);
/* A `lossy` run tells its vertices so, and has to do that in its replay even if nothing struck. */
void struck_write(FILE *out, const struck_list *list, const graph *g, bool lossy);
void struck_free(struck_list *list);
