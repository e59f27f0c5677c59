/* An answer as rows, for the writers of result files. */
#pragma once

#include <stdio.h>

#include "verify/answer.h"

typedef struct {
    const graph *graph;
    const answer *answer;
    uint32_t rows;        /* How many to write, starting at the first. */
    const answer *beside; /* See answer_beside. NULL, or without values, if there is none. */
} result_table;

/* The answer or the one beside it, whichever is about vertices, or else about edges. May be NULL.
 */
const answer *result_part(const result_table *t, bool of_vertices);

typedef struct {
    const char *source, *target; /* The target is NULL in the row of a vertex. */
    output_value value;
    bool has_value;
    bool is_beside; /* The value is from the table's `beside`. */
} result_row;

/* The name of the values, such as "color". NULL for an orientation, whose rows have no value. */
const char *result_attribute(answer_shape shape);

/* Whether each row has a vertex of the left side first, and then one of the right. If so, the
 * labels in a table need no "L/" or "R/" in front. */
bool result_columns_are_sides(const graph *g, answer_shape shape);

/* Fills `row` for a format that is a table or a list. Returns false for an edge that an orientation
 * left undecided, which gets no row. */
bool result_row_at(const result_table *t, uint32_t index, result_row *row);

/* For a format that holds a whole graph: calls `write` for every vertex, and then for every edge.
 */
void result_write_elements(FILE *out, const result_table *t,
                           void (*write)(FILE *out, const result_row *r));
