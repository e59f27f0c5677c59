/* Result files: a row per edge in input order, or per vertex, with the user's own labels. */
#pragma once

#include "text/source.h"
#include "verify/answer.h"
#include "verify/verdict.h"

/* The extension chooses the format, and TSV is the default. With `path` NULL it goes to standard
 * output, where a terminal gets a few rows only. */
bool result_write(const char *path, const graph *g, const answer *a, const answer *beside,
                  error *err);

/* What a file of JSON would hold, on one line. Free the result. */
char *result_as_json_line(const graph *g, const answer *a, const answer *beside);

/* Whether the format can hold `beside` too (see answer_beside). TSV and CSV cannot. */
bool result_holds_both(const char *path);
/* Names a second table: "out.tsv" and "vertices" give "out.vertices.tsv". Free the result. */
char *result_path_beside(const char *path, const char *part);
/* Writes the second table. A file of the user's at `path` is kept; see extra_file_write. */
bool result_write_beside(const char *path, const graph *g, const answer *beside, error *err);

/* Fills a blank answer. A row that the graph does not have, or has twice, is a violation in `v`. A
 * file that is not a result at all is an error. */
bool result_read(source *in, answer *a, verdict *v);
