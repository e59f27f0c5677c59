#include "results/result.h"

#include <stdlib.h>
#include <unistd.h>

#include "results/formats.h"
#include "support/memory.h"
#include "text/extra_file.h"
#include "text/file.h"

enum { TERMINAL_ROWS = 10 };

/* The last format is the default, for a file name or a content that no other one claims. */
static const result_format *const formats[] = {&result_graphml, &result_dot, &result_json,
                                               &result_csv, &result_tsv};

static const result_format *format_for(const char *path) {
    size_t i = 0;
    while (i + 1 < COUNT_OF(formats) &&
           !(path && text_is_among(text_extension(path), formats[i]->extensions)))
        i++;
    return formats[i];
}

bool result_write(const char *path, const graph *g, const answer *a, const answer *beside,
                  error *err) {
    result_table t = {g, a, answer_size(g, a), beside};
    if (!path && isatty(STDOUT_FILENO) && t.rows > TERMINAL_ROWS) t.rows = TERMINAL_ROWS;
    if (!file_write(path, format_for(path)->write, &t, err)) return false;
    if (t.rows < answer_size(g, a))
        fprintf(stderr, "... and %s more rows; -o FILE keeps them\n",
                text_count(answer_size(g, a) - t.rows).text);
    return true;
}

char *result_as_json_line(const graph *g, const answer *a, const answer *beside) {
    char *text = NULL;
    size_t size = 0, kept = 0;
    FILE *out = open_memstream(&text, &size);
    result_json.write(out, &(result_table){g, a, .beside = beside});
    fclose(out);
    for (size_t i = 0; i <= size; i++)
        if (text[i] != '\n') text[kept++] = text[i];
    return text;
}

bool result_holds_both(const char *path) { return !format_for(path)->holds_one_table; }

char *result_path_beside(const char *path, const char *part) {
    const char *name = basename(path), *dot = strrchr(name, '.');
    if (!dot || dot == name) return memory_format("%s.%s", path, part);
    return memory_format("%.*s.%s%s", (int)(dot - path), path, part, dot);
}

bool result_write_beside(const char *path, const graph *g, const answer *beside, error *err) {
    result_table t = {g, beside, answer_size(g, beside)};
    return extra_file_write(path, format_for(path)->write, &t, err);
}

bool result_read(source *in, answer *a, verdict *v) {
    size_t i = 0;
    while (i + 1 < COUNT_OF(formats) && !(formats[i]->sniff && formats[i]->sniff(*in))) i++;
    const graph *g = v->graph;
    result_reading r = {in, a, v, result_columns_are_sides(g, a->shape)};
    r.last_copy_after = memory_zeroed(g->copies ? g->edge_count : 0, sizeof *r.last_copy_after);
    bool read = formats[i]->read(&r);
    free(r.last_copy_after);
    return read;
}
