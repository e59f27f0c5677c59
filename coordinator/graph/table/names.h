/* What the names in a header say about their columns. */
#pragma once

#include "graph/table/table.h"

/* How surely two names stand for the ends of an edge. Twins are like gene1,gene2, likely names are
 * like parent,child, and certain ones are like from,to. */
typedef enum { NAMES_NONE, NAMES_TWINS, NAMES_LIKELY, NAMES_CERTAIN } name_evidence;
typedef struct {
    name_evidence evidence;
    size_t source, target; /* The places of the two names in the row. */
} named_ends;

named_ends table_names_ends(const row *header);
/* Looks for the two names that were given to --columns. */
named_ends table_names_given_ends(const table *t, const row *header);
/* The width of a row near the top that has certain names, or 0. */
size_t table_find_named_row(const table *t, source in);
/* Whether the name is among these, whatever its case, its punctuation or a suffix like "_id". */
bool table_is_called(bytes name, const char *names);
bool table_names_a_measure(bytes name);
bool table_names_an_index(bytes name);
