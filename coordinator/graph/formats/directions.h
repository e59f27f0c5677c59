/* cleave drops the directions of edges. The readers tell here whether the file had any, so that the
 * user hears of it. */
#pragma once

#include "graph/formats/reading.h"

#define ONE_WAY_ARROWS "-> --> => > → <- <-- <= < ←"

/* Call it with true for an edge that has a direction, or for a graph that says so. */
static inline void directions_mark(const reading *r, bool is_directed) {
    r->out->is_directed |= is_directed && !r->out->muted;
}

/* Marks the graph if an attribute or a cell says so, as type="Directed", directed=1 and "->" do. */
void directions_take(const reading *r, bytes name, bytes value);

/* After the last edge of a square matrix. It is directed unless it equals its mirror image. */
static inline void directions_check_matrix(const reading *r) {
    directions_mark(r, !reading_is_symmetric(r, true));
}

/* After the reader: makes the note or the warning, if the file was directed. */
void directions_report(const reading *r);
