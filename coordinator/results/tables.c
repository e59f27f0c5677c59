/* Results as TSV, which has no quotes, and as CSV. */
#include "results/formats.h"
#include "text/csv.h"
#include "text/escape.h"
#include "text/row.h"

enum { MOST_COLUMNS = 3 };

static size_t name_columns(answer_shape shape, const char *names[MOST_COLUMNS]) {
    size_t count = 0;
    names[count++] = shape == SHAPE_VERTEX_VALUES ? "vertex" : "source";
    if (shape != SHAPE_VERTEX_VALUES) names[count++] = "target";
    if (result_attribute(shape)) names[count++] = result_attribute(shape);
    return count;
}

static void write_label(FILE *out, const char *label, char delimiter) {
    if (delimiter == '\t')
        escape_write(out, label, NULL);
    else
        csv_write_field(out, label);
}

static void write_table(FILE *out, const result_table *t, char delimiter) {
    const char *names[MOST_COLUMNS];
    size_t count = name_columns(t->answer->shape, names);
    for (size_t i = 0; i < count; i++)
        fprintf(out, "%s%c", names[i], i + 1 < count ? delimiter : '\n');
    result_row r;
    for (uint32_t i = 0; i < t->rows; i++) {
        if (!result_row_at(t, i, &r)) continue;
        write_label(out, r.source, delimiter);
        if (r.target) putc(delimiter, out);
        if (r.target) write_label(out, r.target, delimiter);
        if (result_attribute(t->answer->shape)) putc(delimiter, out);
        if (r.has_value && r.value.kind == VALUE_TEXT)
            write_label(out, r.value.text, delimiter);
        else if (r.has_value)
            fputs(value_spell(r.value, &(number_text){""}), out);
        putc('\n', out);
    }
}

static void write_tsv(FILE *out, const void *table) { write_table(out, table, '\t'); }
static void write_csv(FILE *out, const void *table) { write_table(out, table, ','); }

/* ---- Reading, also after a spreadsheet, pandas or R has saved the file again ---- */

typedef struct {
    result_reading *r;
    const char *names[MOST_COLUMNS];
    size_t count, label_count;      /* How many names there are, and how many are labels. */
    size_t positions[MOST_COLUMNS]; /* The position of each named column in a row. */
    size_t width;                   /* The fields of the header, or 0 until it is found. */
    char delimiter;
    bool quotes_all; /* The header is in quotes, so no quote is part of a label. */
    row row;
    buffer unquoted[MOST_COLUMNS];
} table;

static bool is_wanted(const table *t, size_t position) {
    for (size_t i = 0; i < t->count; i++)
        if (t->positions[i] == position) return true;
    return false;
}

/* The length of the text in quotes at the front, or 0 if that is not a whole field. */
static size_t quoted_bytes(bytes text) {
    for (size_t at = 1; text_starts(text, "\"") && at < text.size; at++) {
        if (text.data[at] != '"') continue;
        if (++at == text.size || strchr("\t\n", text.data[at])) return at;
        if (text.data[at] != '"') break;
    }
    return 0;
}

/* In TSV, spaces and quotes are part of a label. Only an added column can hold tabs or lines. */
static bool next_tsv_row(table *t, source *in) {
    bytes *rest = &in->rest;
    if (!rest->size) return false;
    in->at = rest->data;
    t->row.count = t->row.filled = 0;
    for (bool more = true; more; t->row.count++) {
        size_t size = is_wanted(t, t->row.count) ? 0 : quoted_bytes(*rest);
        while (size < rest->size && rest->data[size] != '\t' && rest->data[size] != '\n') size++;
        if (t->row.count < ROW_MAX_FIELDS) t->row.fields[t->row.count] = (bytes){rest->data, size};
        t->row.filled += size > 0;
        more = size < rest->size && rest->data[size] == '\t';
        *rest = text_after(*rest, size + (size < rest->size));
    }
    return true;
}

static bool next_row(table *t, source *in) {
    bool plain_tsv = t->delimiter == '\t' && t->width && !t->quotes_all;
    while (plain_tsv ? next_tsv_row(t, in) : row_read(&t->row, in, t->delimiter))
        if (t->row.filled) return true;
    return false;
}

/* Each name has to be there exactly once. */
static bool find_columns(table *t) {
    for (size_t i = 0; i < t->count; i++) {
        size_t found = 0;
        for (size_t position = 0; position < row_kept(&t->row); position++) {
            if (!text_is(row_field(&t->row, position), t->names[i])) continue;
            t->positions[i] = position;
            found++;
        }
        if (found != 1) return false;
    }
    /* The result of another problem is not an orientation with a column added. */
    return t->count > t->label_count || t->row.count != 3 ||
           !text_is_among(row_field(&t->row, 2), "color part value");
}

/* Whether at least two rows follow, and each has an extra first field that is its row number. The
 * numbers may start at 0 or 1 and come in any order, so only their sum is checked. */
static bool are_numbered(table *t, source in) {
    uint64_t rows = 0, sum = 0;
    for (uint64_t number = 0; next_row(t, &in); rows++, sum += number)
        if (t->row.count != t->width + 1 || !text_to_number(t->row.fields[0], &number))
            return false;
    return rows > 1 && (sum == rows * (rows + 1) / 2 || sum == rows * (rows - 1) / 2);
}

/* R, and at times pandas, put a name before each row but no field for it in the header. They then
 * mostly quote or indent the header. `in` is positioned after the header. */
static void skip_row_names(table *t, source in) {
    bool header_shows_it = t->quotes_all || (t->delimiter == ' ' && in.at[0] == ' ');
    if (header_shows_it ? !next_row(t, &in) || t->row.count != t->width + 1 : !are_numbered(t, in))
        return;
    for (size_t i = 0; i < t->count; i++) t->positions[i]++;
    t->width++;
}

static bool read_header(table *t, source *in) {
    if (text_starts(in->rest, "sep=")) source_next_line(in, &(bytes){0});
    for (const char *delimiter = "\t,; "; *delimiter; delimiter++) {
        source body = *in;
        t->delimiter = *delimiter;
        if (!next_row(t, &body) || !find_columns(t)) continue;
        t->width = t->row.count;
        t->quotes_all = text_starts((bytes){body.at, (size_t)(body.rest.data - body.at)}, "\"");
        skip_row_names(t, *in = body);
        return true;
    }
    return source_fail(
        in, "a result for this problem starts with a header that has the columns %s, %s%s%s",
        t->names[0], t->names[1], t->count > 2 ? ", " : "", t->count > 2 ? t->names[2] : "");
}

static bytes unquote(bytes field, buffer *scratch) {
    buffer_clear(scratch);
    uint8_t *out = buffer_reserve(scratch, field.size);
    for (size_t at = 1; at + 1 < field.size; at += field.data[at] == '"' ? 2 : 1)
        out[scratch->size++] = field.data[at];
    return buffer_view(scratch);
}

/* A TSV file may be a CSV result that was saved again. So a field loses its quotes, and the
 * apostrophe that guards a formula, unless it makes sense with them. */
static bytes wanted_field(table *t, size_t i) {
    bytes field = row_field(&t->row, t->positions[i]);
    bool any_text = t->r->answer->any_values;
    if (i == t->label_count && !any_text && text_is_among(field, "NA NaN")) return text_view("");
    if (t->delimiter != '\t') return csv_unguard(field);
    bool in_quotes = !t->quotes_all && field.size && quoted_bytes(field) == field.size;
    if (!in_quotes && !text_starts(field, "'")) return field;
    bool literal = i == t->label_count
                       ? any_text
                       : result_find(t->r, i ? SIDE_RIGHT : SIDE_LEFT, field) != GRAPH_NONE;
    return literal ? field : csv_unguard(in_quotes ? unquote(field, &t->unquoted[i]) : field);
}

static bool read_row(table *t) {
    bytes fields[MOST_COLUMNS] = {text_view(""), text_view(""), text_view("")};
    bool empty = true, whole = !t->row.unclosed && t->row.filled <= t->width;
    for (size_t i = 0; i < t->count; i++) {
        fields[i] = wanted_field(t, i);
        empty &= !text_trim(fields[i]).size;
        whole &= i == t->label_count || t->positions[i] < t->row.count;
    }
    if (empty && !t->row.unclosed) return true;
    if (!whole) return source_fail(t->r->in, "this row should have %zu columns", t->width);
    if (t->label_count == 1) return result_take_escaped(t->r, fields[0], fields[0], fields[1]);
    return result_take_escaped(t->r, fields[0], fields[1], fields[2]);
}

static bool read_table(result_reading *r) {
    table t = {r};
    t.count = name_columns(r->answer->shape, t.names);
    t.label_count = t.count - (result_attribute(r->answer->shape) != NULL);
    bool valid = read_header(&t, r->in);
    while (valid && next_row(&t, r->in)) valid = read_row(&t);
    row_free(&t.row);
    for (size_t i = 0; i < MOST_COLUMNS; i++) buffer_free(&t.unquoted[i]);
    return valid;
}

const result_format result_csv = {"csv", NULL, write_csv, read_table, .holds_one_table = true};
const result_format result_tsv = {"tsv", NULL, write_tsv, read_table, .holds_one_table = true};
