#include "exec/compact.h"

#include "support/number.h"

static int append(const char *text, size_t size, void *out) {
    buffer_append(out, text, size);
    return 0;
}

static void append_array(buffer *out, const json_t *array) {
    buffer_append(out, "[", 1);
    for (size_t i = 0; i < json_array_size(array); i++) {
        if (i) buffer_append(out, ",", 1);
        compact_append(out, json_array_get(array, i));
    }
    buffer_append(out, "]", 1);
}

static void append_object(buffer *out, json_t *object) {
    buffer_append(out, "{", 1);
    for (void *at = json_object_iter(object); at; at = json_object_iter_next(object, at)) {
        json_t *key = json_string(json_object_iter_key(at));
        if (at != json_object_iter(object)) buffer_append(out, ",", 1);
        compact_append(out, key);
        buffer_append(out, ":", 1);
        compact_append(out, json_object_iter_value(at));
        json_decref(key);
    }
    buffer_append(out, "}", 1);
}

void compact_append(buffer *out, json_t *value) {
    if (json_is_array(value)) {
        append_array(out, value);
    } else if (json_is_object(value)) {
        append_object(out, value);
    } else if (json_is_real(value)) {
        number_text digits = number_format_real(json_real_value(value));
        buffer_append(out, digits.text, strlen(digits.text));
    } else {
        json_dump_callback(value, append, out, JSON_ENCODE_ANY);
    }
}
