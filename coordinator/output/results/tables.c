/* Results as TSV, which has no quotes, and as CSV. */
#include "output/results/formats.h"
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

static bool next_row(row *fields, source *in, char delimiter) {
    bytes line;
    if (delimiter != '\t') return row_read(fields, in, delimiter);
    if (!source_next_line(in, &line)) return false;
    fields->filled = line.size;
    for (fields->count = 0; line.size && fields->count < ROW_MAX_FIELDS;)
        fields->fields[fields->count++] = text_next_field(&line, '\t');
    return true;
}

static bool read_rows(const result_reading *r, row *fields, char delimiter) {
    const char *names[MOST_COLUMNS] = {"", "", ""};
    size_t count = name_columns(r->answer->shape, names),
           ends = count - (result_attribute(r->answer->shape) != NULL);
    bool valid = next_row(fields, r->in, delimiter) && fields->count == count;
    for (size_t i = 0; i < count; i++) valid &= text_is(text_trim(row_field(fields, i)), names[i]);
    if (!valid)
        return source_fail(
            r->in, "a result for this problem starts with a header that has the columns %s, %s%s%s",
            names[0], names[1], count > 2 ? ", " : "", count > 2 ? names[2] : "");
    while (next_row(fields, r->in, delimiter)) {
        bytes from = row_field(fields, 0), to = row_field(fields, ends - 1);
        bytes value = row_field(fields, ends);
        if (!fields->filled) continue;
        if (fields->count < ends || fields->count > count || fields->unclosed)
            return source_fail(r->in, "this row should have %zu columns", count);
        if (delimiter != '\t')
            from = csv_unguard(from), to = csv_unguard(to), value = csv_unguard(value);
        if (!result_take_escaped(r, from, to, value)) return false;
    }
    return true;
}

/* A spreadsheet may have saved the file with semicolons. */
static char find_delimiter(source in) {
    bytes header = text_next_field(&in.rest, '\n');
    if (memchr(header.data, ',', header.size)) return ',';
    if (memchr(header.data, ';', header.size)) return ';';
    return '\t';
}

static bool sniff_csv(source in) { return find_delimiter(in) != '\t'; }

static bool read_table(result_reading *r) {
    row fields = {0};
    bool read = read_rows(r, &fields, find_delimiter(*r->in));
    row_free(&fields);
    return read;
}

const result_format result_csv = {"csv", sniff_csv, write_csv, read_table, .holds_one_table = true};
const result_format result_tsv = {"tsv", NULL, write_tsv, read_table, .holds_one_table = true};
