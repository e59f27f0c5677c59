#include "graph/table/weight_column.h"

#include "graph/formats/weights.h"

static size_t column_after_ends(const table *t) {
    return (t->columns[0] > t->columns[1] ? t->columns[0] : t->columns[1]) + 1;
}

static void note_unused(table *t, const reading *r, const table_profile *p) {
    size_t column = column_after_ends(t);
    source in = *r->in;
    if (column_is_numeric(profile_column(p, column)))
        weights_note_unused(r, text_view(text_number(column + 1).text));
    else if (table_next_row(t, &in))
        weights_find_attribute(r, row_field(&t->row, column));
}

bool table_find_weights(table *t, const reading *r, const table_profile *p) {
    const char *name = r->options->weights;
    uint64_t number = 0;
    for (size_t i = 0; i < row_kept(&t->header) + t->shift && !t->weight_column; i++)
        if (!table_has_end_in(t, i) && weights_are_called(r, table_name(t, i)))
            t->weight_column = i + 1;
    if (!name && !t->has_header_row) note_unused(t, r, p);
    if (!name) return true;
    if (text_to_number(text_view(name), &number)) {
        t->weight_column = number;
        return (number && !table_has_end_in(t, number - 1)) ||
               error_set(r->in->err, "--weights takes a column from 1, not an end of the edge");
    }
    if (!t->weight_column && !t->has_header_row && text_is(text_view(name), "weight")) {
        t->weight_column = column_after_ends(t) + 1;
        if (!r->preamble.is_konect && (t->header.count || p->width > t->weight_column))
            reading_warn(r,
                         "no header names a column \"weight\", so the weights were read from "
                         "column %zu; --weights N chooses one by its number",
                         t->weight_column);
    }
    return t->weight_column || !t->has_header_row ||
           source_fail(r->in, "the header has no column %s for --weights",
                       text_quote(text_view(name)).text);
}

bool table_take_weight(const table *t, const reading *r) {
    bytes attributes = row_field(&t->row, column_after_ends(t));
    if (text_starts(attributes, "{")) return weights_take(r, weights_find_attribute(r, attributes));
    if (t->weight_column) return weights_take(r, row_field(&t->row, t->weight_column - 1));
    return source_fail(r->in,
                       "there is no header with a column %s: give its number, as in --weights 3",
                       text_quote(text_view(r->options->weights)).text);
}
