/* What the names in a header say about their columns. */
#pragma once

#include "graph/table/table.h"

/* Twins are like gene1,gene2, likely names like parent,child, and certain ones like from,to. */
typedef enum { NAMES_NONE, NAMES_TWINS, NAMES_LIKELY, NAMES_CERTAIN } column_names;
/* Sets `fields` to the places of the two ends, if the row has names for them. */
column_names table_names_ends(const row *header, size_t fields[2]);
/* The same for the two names of --columns. */
bool table_names_given_ends(const row *header, const bytes names[2], size_t fields[2]);
/* The width of the first row near the top that has certain names, or 0. */
size_t table_find_named_row(const table *t, source in);
/* Whether the name is among these, whatever its case, its punctuation or a suffix like "_id". */
bool table_is_called(bytes name, const char *names);
bool table_names_a_measure(bytes name);
bool table_names_an_index(bytes name);
