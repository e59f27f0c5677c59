/* The rows of a sweep: CSV for programs, or a table for a person at a terminal. */
#pragma once

#include <stdio.h>

#include "report/outcome.h"

/* The columns that follow the fixed ones. */
typedef struct {
    char *const *names;  /* Those of --vary. */
    const char **values; /* Theirs in the present run. */
    size_t count;
    bool has_outputs; /* The result, the report and what struck, for --outputs. */
} extra_columns;

/* One run and its place in the grid. The texts are as the user typed them. */
typedef struct {
    const char *problem, *graph_name, *eps;
    const char *rate; /* Empty without --rates. */
    const outcome *outcome;
    const extra_columns *extra;
    bool first_of_graph;
} sweep_row;

void sweep_csv_header(FILE *out, const extra_columns *extra);
void sweep_csv_row(FILE *out, const sweep_row *row);

/* Each graph has a table of its own, whose heading comes with its first row. */
void sweep_table_row(FILE *out, const sweep_row *row);
