/* DIMACS and PACE: "p WORD n m", then edges as "e u v", "a u v" or just "u v". "c" starts a
 * comment. */
#include "graph/formats/directions.h"
#include "graph/formats/formats.h"
#include "graph/formats/numbering.h"

enum { MOST_TITLE_LINES = 3 };

static bool is_comment(bytes word) { return word.data[0] == 'c' || word.data[0] == 'C'; }

/* Leaves `*line` at the counts. */
static bool find_problem_line(source *in, bytes *line) {
    for (int titles = 0; titles <= MOST_TITLE_LINES && source_next_content(in, "#%", line);) {
        bytes word = text_next_word(line), kind = text_next_word(line), counts = *line;
        bool known =
            text_is_among(kind, "edge edges col clq sp max min asn mat tw td ds vc cep tww");
        if (text_is(word, "p") && known && text_is_integer(text_next_word(&counts)) &&
            text_is_integer(text_next_word(&counts)))
            return true;
        titles += !is_comment(word);
    }
    return false;
}

static likeness sniff(source in) {
    return find_problem_line(&in, &(bytes){0}) ? LOOKS_CERTAIN : LOOKS_UNLIKE;
}

static bool read_dimacs(reading *r) {
    bytes line;
    numbering n;
    uint64_t declared = 0, found = 0;
    if (!find_problem_line(r->in, &line))
        return source_fail(r->in, "there is no line like \"p edge 10 15\"");
    if (!numbering_declare(r, &n, text_next_word(&line))) return false;
    text_to_number(text_next_word(&line), &declared);
    while (source_next_content(r->in, "#%", &line)) {
        bytes rest = line, word = text_next_word(&rest);
        if (is_comment(word) || text_is_among(word, "n v d x"))
            continue; /* Weights and the like. */
        if (text_is(word, "p"))
            return source_fail(r->in, "a second graph starts here: split the file");
        if (!numbering_edge(r, &n, text_is_among(word, "e a") ? &rest : &line)) return false;
        directions_mark(r, text_is(word, "a"));
        found++;
    }
    if (!reading_check_count(r, "edges", declared, found, false)) return false;
    numbering_finish(r, &n);
    return true;
}

const graph_format format_dimacs = {"dimacs pace", "col clq gr", sniff, read_dimacs};
