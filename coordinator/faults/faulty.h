/* A vertex is faulty if it crashed or its messages were forged. */
#pragma once

#include "faults/faults.h"

/* A traitor is a vertex whose messages were forged. It stays one if it crashes too. */
typedef enum { FAULTY_NOT, FAULTY_CRASHED, FAULTY_TRAITOR } faultiness;

/* Gives the faultiness of each vertex, or NULL if no vertex is faulty. The caller frees it. */
uint8_t *faulty_find(const fault_list *list, const fault_event *events, size_t count,
                     const graph *g);
/* Adds a vertex to such an array, which may be NULL so far. */
void faulty_mark(uint8_t **faulty, const graph *g, uint32_t vertex, faultiness how);

static inline faultiness faulty_at(const uint8_t *faulty, uint32_t vertex) {
    return faulty ? faulty[vertex] : FAULTY_NOT;
}
