#include "verify/json_values.h"

#include <math.h>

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
}
