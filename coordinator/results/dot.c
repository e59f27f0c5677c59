/* Results as DOT. The number is the attribute `value`, and `color` is a hue to draw it with. */
#include <inttypes.h>

#include "results/formats.h"
#include "text/escape.h"

/* In quotes, DOT keeps a backslash as it is, but takes an odd one before a quote for an escape. */
static bool fits_in_quotes(const char *label) {
    bool odd = false;
    for (; *label && !(odd && *label == '"'); label++) odd = *label == '\\' && !odd;
    return !odd;
}

/* A label such as C:\x64 is left as it is, so that Graphviz gets the same name. It is written byte
 * by byte, so that escape_write sees no escape in it. */
static void write_text(FILE *out, const char *label, const char *const *replacements) {
    if (!strchr(label, '\\') || escape_is_needed(text_view(label)))
        escape_write(out, label, replacements);
    else
        for (; *label; label++) escape_write(out, (char[]){*label, 0}, replacements);
}

/* DOT's other brackets, <...>, have no escapes. A label that fits in neither is joined from pieces,
 * as in "a>" + <\> + "". */
static void write_id(FILE *out, const char *label) {
    if (!fits_in_quotes(label) && !strpbrk(label, "<>")) {
        putc('<', out);
        write_text(out, label, NULL);
        putc('>', out);
        return;
    }
    const char *backslash = fits_in_quotes(label) ? "\\" : "\" + <\\> + \"";
    putc('"', out);
    write_text(out, label, (const char *const[]){"\"", "\\\"", "\\", backslash, NULL});
    putc('"', out);
}

/* Graphviz would read escapes and entities in a name that it shows. */
static void write_shown_name(FILE *out, const char *label) {
    if (!strpbrk(label, "\\&")) return;
    fputs(" [label=\"", out);
    write_text(out, label, (const char *const[]){"\"", "\\\"", "\\", "\\\\", "&", "&amp;", NULL});
    fputs("\"]", out);
}

static void write_value(FILE *out, output_value value) {
    if (value.kind == VALUE_WHOLE) {
        fprintf(out, " [value=%" PRIu64 ", color=\"0.%03" PRIu64 " 0.8 0.8\"]", value.word,
                value.word * 618 % 1000);
        return;
    }
    fputs(" [value=", out);
    write_id(out, value_spell(value, &(number_text){""}));
    putc(']', out);
}

static void write_statement(FILE *out, const result_row *r, bool directed) {
    fputs("  ", out);
    write_id(out, r->source);
    if (r->target) fputs(directed ? " -> " : " -- ", out);
    if (r->target) write_id(out, r->target);
    if (!r->target) write_shown_name(out, r->source);
    if (r->has_value) write_value(out, r->value);
    fputs(";\n", out);
}

static void write_directed(FILE *out, const result_row *r) { write_statement(out, r, true); }
static void write_undirected(FILE *out, const result_row *r) { write_statement(out, r, false); }

static void write_dot(FILE *out, const void *table) {
    const result_table *t = table;
    const answer *edges = result_part(t, false);
    bool directed = edges && edges->shape == SHAPE_ORIENTATION;
    fputs(directed ? "digraph {\n" : "graph {\n", out);
    result_write_elements(out, t, directed ? write_directed : write_undirected);
    fputs("}\n", out);
}

static bool sniff_dot(source in) { return format_dot.sniff(in) == LOOKS_CERTAIN; }

static bool read_dot(result_reading *r) { return result_read_as_graph(r, &format_dot, "value"); }

const result_format result_dot = {"dot gv", sniff_dot, write_dot, read_dot};
