#include "output/report_values.h"

#include "text/text.h"

void report_set_number(json_t *object, const char *name, uint64_t value) {
    json_object_set_new(object, name,
                        value <= INT64_MAX ? json_integer((json_int_t)value)
                                           : json_real((double)value));
}

json_t *report_string(const char *text) {
    if (!text || !*text) return json_null();
    buffer valid = {0};
    for (bytes rest = text_view(text); rest.size;) {
        size_t size = text_character_bytes(rest);
        buffer_append(&valid, size ? rest.data : (const uint8_t *)"?", size ? size : 1);
        rest = text_after(rest, size ? size : 1);
    }
    json_t *string = json_stringn((const char *)valid.data, valid.size);
    buffer_free(&valid);
    return string;
}
