/* The weights of a table: in a column, or among attributes as networkx writes them, such as
 * `a b {'weight': 3}`. */
#include "graph/formats/table.h"
#include "graph/formats/weights.h"

void table_name_weights(table *t, const reading *r) {
    for (size_t i = 0; i < row_kept(&t->row) && !t->weight_column; i++)
        if (i != t->columns[0] && i != t->columns[1] && weights_are_called(r, t->row.fields[i]))
            t->weight_column = i + 1;
}

static size_t column_after_ends(const table *t) {
    return (t->columns[0] > t->columns[1] ? t->columns[0] : t->columns[1]) + 1;
}

static bool has_attributes(const table *t) {
    return t->delimiter == ' ' && text_starts(row_field(&t->row, column_after_ends(t)), "{");
}

/* Empty if the row has no such attribute. */
static bytes find_attribute(const table *t, const reading *r) {
    for (size_t i = column_after_ends(t); i + 1 < row_kept(&t->row); i++) {
        bytes key = t->row.fields[i], value = t->row.fields[i + 1];
        text_next_field(&key, '\'');
        if (!text_starts(key, ":") && key.size > 2 && key.data[key.size - 1] == ':' && value.size &&
            weights_are_called(r, text_next_field(&key, '\'')))
            return (bytes){value.data, value.size - 1}; /* A comma or the brace follows it. */
    }
    return text_view("");
}

static void note_unused(const table *t, const reading *r) {
    table first = table_like(t);
    source in = *r->in;
    if (!t->has_header && table_next_row(&first, &in)) {
        if (has_attributes(&first))
            find_attribute(&first, r);
        else if (text_is_numeric(row_field(&first.row, column_after_ends(t))))
            weights_note_unused(r, text_view(text_number(column_after_ends(t) + 1).text));
    }
    row_free(&first.row);
}

bool table_find_weights(table *t, const reading *r) {
    const char *name = r->options->weights;
    uint64_t number = 0;
    if (!name) note_unused(t, r);
    if (!name) return true;
    if (text_to_number(text_view(name), &number)) {
        t->weight_column = number;
        return (number && number - 1 != t->columns[0] && number - 1 != t->columns[1]) ||
               error_set(r->in->err,
                         "--weights takes a column from 1 that is not an end of the edge");
    }
    if (!t->has_header && text_is(text_view(name), "weight"))
        t->weight_column = column_after_ends(t) + 1;
    return t->weight_column || !t->has_header ||
           source_fail(r->in, "the header has no column %s for --weights",
                       text_quote(text_view(name)).text);
}

bool table_take_weight(const table *t, const reading *r) {
    if (has_attributes(t)) return weights_take(r, find_attribute(t, r));
    if (t->weight_column) return weights_take(r, row_field(&t->row, t->weight_column - 1));
    return source_fail(r->in,
                       "there is no header with a column %s: give its number, as in --weights 3",
                       text_quote(text_view(r->options->weights)).text);
}
