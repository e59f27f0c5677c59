/* Enters the rows of a result file into an answer. A row that does not fit the graph is recorded as
 * a violation in the verdict, and the reading goes on. */
#pragma once

#include "graph/formats/formats.h"
#include "verify/answer.h"
#include "verify/verdict.h"

typedef struct {
    source *in;
    answer *answer;
    verdict *verdict;
    bool bare_labels; /* The column tells a vertex's side, and its label has no "L/" or "R/". */
    uint32_t expected_edge; /* The edge of the next row, if the rows are in input order. */
    /* Indexed by the first edge of a group of parallel edges: 1 + the last edge of the group that
     * has had its row, or 0 if none has. */
    uint32_t *last_copy_after;
} result_reading;

/* The vertex that a label in the first or the second column stands for, or GRAPH_NONE. */
uint32_t result_find(const result_reading *r, graph_side side, bytes label);
/* Takes one row, whose labels hold no escapes. An empty value leaves the edge or vertex undecided.
 * Fails if the value is not a whole number and the answer needs one. */
bool result_take(result_reading *r, bytes source, bytes target, bytes value);
/* Like result_take, for labels with escapes such as \x5c. */
bool result_take_escaped(result_reading *r, bytes source, bytes target, bytes value);
/* Takes every row of a file in a graph format, such as DOT. `attribute` names the values. */
bool result_read_as_graph(result_reading *r, const graph_format *format, const char *attribute);
