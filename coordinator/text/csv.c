#include "text/csv.h"

#include "text/escape.h"

static bool needs_guard(bytes text) {
    bytes start = text_trim(text);
    return start.size && strchr("=+-@'", start.data[0]) && !text_is_integer(text);
}

bytes csv_unguard(bytes field) {
    return text_starts(field, "'") && needs_guard(text_after(field, 1)) ? text_after(field, 1)
                                                                        : field;
}

void csv_write_field(FILE *out, const char *text) {
    bool needs_quotes = strpbrk(text, ",;\" ");
    if (needs_quotes) putc('"', out);
    if (needs_guard(text_view(text))) putc('\'', out);
    escape_write(out, text, (const char *const[]){"\"", "\"\"", NULL});
    if (needs_quotes) putc('"', out);
}
