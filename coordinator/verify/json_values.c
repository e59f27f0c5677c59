#include "verify/json_values.h"

#include <math.h>
#include <stdlib.h>

#include "support/memory.h"

/* jansson leaves DEL and the C1 controls as they are. */
void json_write_text(FILE *out, const char *name, const char *text) {
    fprintf(out, "\"%s\": \"", name);
    for (bytes rest = text_view(text); rest.size;) {
        size_t control = text_control_bytes(rest);
        if (control)
            fprintf(out, "\\u%04x", rest.data[control - 1]);
        else
            fprintf(out, strchr("\"\\", rest.data[0]) ? "\\%c" : "%c", rest.data[0]);
        rest = text_after(rest, control ? control : 1);
    }
    putc('"', out);
}

void json_write_value(FILE *out, const char *name, output_value value) {
    fputs(", ", out);
    if (value.kind == VALUE_TEXT)
        json_write_text(out, name, value.text);
    else if (value.kind == VALUE_REAL && isinf(number_from_bits(value.word)))
        fprintf(out, "\"%s\": %s1e999", name, number_from_bits(value.word) < 0 ? "-" : "");
    else
        fprintf(out, "\"%s\": %s", name,
                value_is_decided(value) ? value_spell(value, &(number_text){""}) : "null");
    if (value.kind == VALUE_TEXT && value.word == TEXT_IS_LITERAL)
        fputs(", \"literal\": true", out);
}

void report_set_number(json_t *object, const char *name, uint64_t value) {
    json_object_set_new(object, name,
                        value <= INT64_MAX ? json_integer((json_int_t)value)
                                           : json_real((double)value));
}

json_t *report_value(output_value number) {
    long double value = value_number(number);
    if (!isfinite(value)) return json_null();
    return number.kind != VALUE_REAL && fabsl(value) < 0x1p63 ? json_integer((json_int_t)value)
                                                              : json_real((double)value);
}

json_t *report_string(const char *text) {
    if (!text || !*text) return json_null();
    char *valid = text_make_utf8(memory_format("%s", text));
    json_t *string = json_string(valid);
    free(valid);
    return string;
}

json_t *report_settings(const task *t) {
    json_t *settings = json_object();
    for (const setting *s = t->settings; s < t->settings + t->setting_count; s++)
        json_object_set_new(settings, s->key, report_string(s->value));
    return settings;
}
