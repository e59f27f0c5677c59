/* Results as JSON: {"edges": [{"source": ..., "target": ..., "color": ...}]}, or "vertices"
 * likewise, or both. */
#include <jansson.h>

#include "output/results/formats.h"
#include "output/results/json_values.h"

static const char *list_name(answer_shape shape) {
    return shape == SHAPE_VERTEX_VALUES ? "vertices" : "edges";
}

static void write_list(FILE *out, const graph *g, const answer *a) {
    const result_table t = {g, a, answer_size(g, a)};
    const char *attribute = result_attribute(a->shape), *separator = "";
    result_row r;
    fprintf(out, ", \"%s\": [", list_name(a->shape));
    for (uint32_t i = 0; i < t.rows; i++) {
        if (!result_row_at(&t, i, &r)) continue;
        fprintf(out, "%s\n  {", separator);
        json_write_text(out, r.target ? "source" : "vertex", r.source);
        if (r.target) fputs(", ", out);
        if (r.target) json_write_text(out, "target", r.target);
        if (attribute) json_write_value(out, attribute, r.value);
        putc('}', out);
        separator = ",";
    }
    fputs("\n]", out);
}

static void write_json(FILE *out, const void *table) {
    const result_table *t = table;
    fputs("{\"format_version\": 1", out);
    write_list(out, t->graph, t->answer);
    if (t->beside && t->beside->values) write_list(out, t->graph, t->beside);
    fputs("}\n", out);
}

static bool sniff_json(source in) { return text_starts(text_trim(in.rest), "{"); }

/* NULL if the answer cannot take such a value. */
static const char *spell(const answer *a, const json_t *value, number_text *room) {
    if (json_is_null(value)) return "";
    if (json_is_integer(value) && (a->any_values || json_integer_value(value) >= 0)) {
        snprintf(room->text, sizeof room->text, "%" JSON_INTEGER_FORMAT, json_integer_value(value));
        return room->text;
    }
    if (!a->any_values) return NULL;
    *room = number_format_real(json_real_value(value));
    return json_is_real(value) ? room->text : json_string_value(value);
}

static bool read_item(const result_reading *r, const json_t *item) {
    bool by_vertex = r->answer->shape == SHAPE_VERTEX_VALUES;
    const char *attribute = result_attribute(r->answer->shape);
    const char *from = json_string_value(json_object_get(item, by_vertex ? "vertex" : "source"));
    const char *to = by_vertex ? "" : json_string_value(json_object_get(item, "target"));
    number_text room;
    const char *value = attribute ? spell(r->answer, json_object_get(item, attribute), &room) : "";
    if (!from || !to || !value)
        return error_set(r->in->err, "%s: each item needs its labels as strings%s%s", r->in->name,
                         !attribute              ? ""
                         : r->answer->any_values ? ", and a number or a string as its "
                                                 : ", and a whole number as its ",
                         attribute ? attribute : "");
    return result_take(r, text_view(from), text_view(to), text_view(value));
}

/* jansson refuses 1e999 as too large. The string "inf" has the same length, and takes its place. */
static void spell_infinities(buffer *text) {
    bool in_string = false;
    for (size_t at = 0; at < text->size; at++) {
        bytes rest = text_after(buffer_view(text), at);
        bytes spelled = text_view(rest.data[0] == '-' ? "\"-inf\"" : "\"inf\"");
        if (!in_string && text_starts(rest, rest.data[0] == '-' ? "-1e999" : "1e999"))
            memcpy(text->data + at, spelled.data, spelled.size);
        if (text->data[at] == '"') in_string = !in_string;
        if (text->data[at] == '\\') at++;
    }
}

static bool read_json(result_reading *r) {
    json_error_t problem;
    if (memmem(r->in->rest.data, r->in->rest.size, "1e999", 5)) spell_infinities(&r->in->content);
    json_t *all = json_loadb((const char *)r->in->rest.data, r->in->rest.size, 0, &problem);
    if (!all)
        return error_set(r->in->err, "%s:%d: %s", r->in->name, problem.line,
                         text_quote(text_view(problem.text)).text);
    const json_t *list = json_object_get(all, list_name(r->answer->shape));
    bool valid = json_is_array(list) ||
                 source_fail(r->in, "there is no list \"%s\"", list_name(r->answer->shape));
    for (size_t i = 0; valid && i < json_array_size(list); i++)
        valid = read_item(r, json_array_get(list, i));
    json_decref(all);
    return valid;
}

const result_format result_json = {"json", sniff_json, write_json, read_json};
