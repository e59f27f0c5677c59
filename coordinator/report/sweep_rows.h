/* The rows of a sweep: CSV for programs, or a table for a person at a terminal. */
#pragma once

#include <stdio.h>

#include "report/outcome.h"

/* One run and its place in the grid. The texts are as the user typed them. */
typedef struct {
    const char *problem, *graph_name, *eps;
    const char *rate; /* Empty without --rates. */
    const outcome *outcome;
    bool first_of_graph;
} sweep_row;

void sweep_csv_header(FILE *out);
void sweep_csv_row(FILE *out, const sweep_row *row);

/* Each graph has a table of its own, whose heading comes with its first row. */
void sweep_table_row(FILE *out, const sweep_row *row);
