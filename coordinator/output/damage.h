/* The parts of a report that are about faults. */
#pragma once

#include <jansson.h>

#include "output/outcome.h"

typedef struct {
    uint32_t vertices, edges; /* That are wrong or undecided. */
    uint32_t farthest;        /* In hops from a fault, or GRAPH_NONE if none is near any. */
} damage_totals;

damage_totals damage_count(const outcome *o);
bool damage_fault_fired(const outcome *o, size_t fault_index);

/* Sets `faults`, `unfired_faults`, and `damage` if the algorithm saw faults. */
void damage_report(const outcome *o, json_t *report);
