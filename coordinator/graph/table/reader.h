/* Edge lists as SNAP and KONECT publish them, CSV and TSV. The steps are:
 *
 *   1. Find the delimiter.
 *   2. Profile the rows below the top one, and judge by them whether it is a title or the header.
 *   3. Profile the rows that remain: say what each column holds, and which columns share labels.
 *   4. Unless the ends of the edges are named, decide from the profile whether the rows are edges
 *      at all, and which columns hold their ends.
 *   5. Say what was decided, and read the rows. */
#pragma once

#include "graph/formats/formats.h"

extern const graph_format format_edge_list, format_csv, format_tsv;
