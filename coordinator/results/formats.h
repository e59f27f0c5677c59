/* The formats of result files. Each has a file of its own and a row in result.c. A format writes
 * through rows.h and reads through intake.h. */
#pragma once

#include "results/intake.h"
#include "verify/rows.h"

typedef struct {
    const char *extensions;                      /* Separated by spaces, as in "dot gv". */
    bool (*sniff)(source in);                    /* Recognises the content. May be NULL. */
    void (*write)(FILE *out, const void *table); /* `table` is a result_table. */
    bool (*read)(result_reading *r);
    bool holds_one_table; /* It holds values of edges or of vertices, but not both. */
} result_format;

extern const result_format result_tsv, result_csv, result_json, result_graphml, result_dot;
