#include "graph/formats/weights.h"

#include <math.h>

#include "support/number.h"

/* Fortran writes 1.5D+03. */
static bool parse(bytes text, double *weight) {
    char digits[400] = "";
    if (text.size >= sizeof digits) return false;
    memcpy(digits, text.data, text.size);
    char *exponent = strpbrk(digits, "dD");
    if (exponent) *exponent = 'e';
    return number_parse_real(digits, weight) && isfinite(*weight);
}

static bool is_rounded(bytes text, double weight) {
    uint64_t whole = 0;
    return text_to_number(text_after(text, text.data[0] == '-'), &whole) &&
           (fabs(weight) >= 0x1p64 || (uint64_t)fabs(weight) != whole);
}

bool weights_take(const reading *r, bytes text) {
    double weight = 0;
    if (!r->options->weights || r->out->weighed_count == r->out->graph.edge_count) return true;
    text = text_trim(text);
    if (!text.size)
        return source_fail(r->in, "the weight is missing: this edge has nothing for --weights %s",
                           r->options->weights);
    if (!parse(text, &weight))
        return source_fail(r->in, "the weight %s is not a finite number", text_quote(text).text);
    if (is_rounded(text, weight))
        return source_fail(r->in,
                           "the weight %s would be rounded: whole weights are exact up to 2^53",
                           text_quote(text).text);
    builder_weigh(r->out, weight, source_line(r->in));
    return true;
}

bool weights_take_only(const reading *r, bytes text) {
    const char *column = r->options->weights;
    if (!column && text.size && !r->out->noted_weights && text_is_numeric(text))
        weights_note_unused(r, text_view("weight"));
    if (column && !text_is_among(text_view(column), "weight 3"))
        return error_set(r->in->err, "%s has no column %s: its format takes --weights weight",
                         r->in->name, text_quote(text_view(column)).text);
    return weights_take(r, text);
}

bool weights_are_called(const reading *r, bytes name) {
    if (r->options->weights) return text_is(text_trim(name), r->options->weights);
    if (!r->out->noted_weights &&
        text_is_among(name, "weight weights w value cost length distance"))
        weights_note_unused(r, name);
    return false;
}

bytes weights_find_attribute(const reading *r, bytes attributes) {
    while (attributes.size) {
        text_next_field(&attributes, '\'');
        bytes key = text_next_field(&attributes, '\'');
        if (!text_starts(attributes, ":") || !weights_are_called(r, key)) continue;
        attributes = text_after(attributes, 1);
        bytes value = text_next_field(&attributes, ',');
        return text_next_field(&value, '}');
    }
    return text_view("");
}

void weights_note_unused(const reading *r, bytes column) {
    if (r->out->noted_weights || r->out->muted) return;
    r->out->noted_weights = true;
    builder_note(
        r->out,
        "note      the file's weights are not used; --weights %.*s gives them to a program "
        "of your own",
        (int)column.size, column.data);
}

#define MIRRORS_AGREE                                                                              \
    "In this format an entry and its mirror image are one edge, and need one weight"

static const char *remedy_for_conflict(const builder *b) {
    if (b->merge == MERGE_SUM) return "Their sum would be rounded: sums are exact up to 2^53";
    if (b->keeps_repeats) return MIRRORS_AGREE;
    if (b->is_matrix || b->lists_edges_twice)
        return MIRRORS_AGREE ": choose it with --merge-weights min, max or sum";
    return "Choose one weight with --merge-weights min, max or sum, or keep both as parallel edges "
           "with --keep-repeats";
}

bool weights_check_merges(const reading *r) {
    const builder *b = r->out;
    const weight_conflict *c = &b->conflict;
    if (!c->lines[0]) return true;
    return error_set(
        r->in->err,
        "%s:%u: edge %s - %s is given twice, with the weight %s here and %s on line %u. %s",
        r->in->name, c->lines[1], graph_name(&b->graph, c->ends.source).text,
        graph_name(&b->graph, c->ends.target).text, number_format_real(c->weights[1]).text,
        number_format_real(c->weights[0]).text, c->lines[0], remedy_for_conflict(b));
}
