#include "output/results/result.h"

#include <stdlib.h>
#include <unistd.h>

#include "output/file.h"
#include "output/results/formats.h"
#include "support/memory.h"

enum { TERMINAL_ROWS = 10 };

/* The last format is the default, for a file name or a content that no other one claims. */
static const result_format *const formats[] = {&result_graphml, &result_dot, &result_json,
                                               &result_csv, &result_tsv};

bool result_write(const char *path, const graph *g, const answer *a, error *err) {
    result_table t = {g, a, answer_size(g, a)};
    size_t i = 0;
    while (i + 1 < COUNT_OF(formats) &&
           !(path && text_is_among(text_extension(path), formats[i]->extensions)))
        i++;
    if (!path && isatty(STDOUT_FILENO) && t.rows > TERMINAL_ROWS) t.rows = TERMINAL_ROWS;
    if (!file_write(path, formats[i]->write, &t, err)) return false;
    if (t.rows < answer_size(g, a))
        fprintf(stderr, "... and %s more rows; -o FILE keeps them\n",
                text_count(answer_size(g, a) - t.rows).text);
    return true;
}

bool result_read_source(source *in, answer *a, verdict *v) {
    size_t i = 0;
    while (i + 1 < COUNT_OF(formats) && !formats[i]->sniff(*in)) i++;
    const graph *g = v->graph;
    result_progress progress = {memory_zeroed(g->copies ? g->edge_count : 0, sizeof(uint32_t))};
    bool read = formats[i]->read(
        &(result_reading){in, a, v, &progress, result_columns_are_sides(g, a->shape)});
    free(progress.last_copy_after);
    return read;
}

bool result_read(const char *path, answer *a, verdict *v, error *err) {
    source in;
    if (!source_open(&in, path, NULL, err)) return false;
    bool read = result_read_source(&in, a, v);
    source_close(&in);
    return read;
}
