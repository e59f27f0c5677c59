/* The parts of a report that are about faults. */
#pragma once

#include <jansson.h>

#include "report/outcome.h"

typedef struct {
    uint32_t vertices, edges; /* How many have a wrong value or none. */
    /* The most hops from any damage to its nearest fault, or GRAPH_NONE if no path joins them. */
    uint32_t farthest;
} damage_totals;

damage_totals damage_count(const outcome *o);

/* Adds the fields `faults` and `unfired_faults`, and `damage` too if the run had a fault that the
 * algorithm could notice. */
void damage_report(const outcome *o, json_t *report);
