#include "output/csv.h"

#include "text/escape.h"

static bool needs_guard(const char *text) {
    if (text[0] == '-' && text_to_number(text_view(text + 1), &(uint64_t){0})) return false;
    text += strspn(text, " ");
    return *text && strchr("=+-@'", *text);
}

void csv_write_field(FILE *out, const char *text) {
    bool needs_quotes = strpbrk(text, ",;\" ");
    if (needs_quotes) putc('"', out);
    if (needs_guard(text)) putc('\'', out);
    escape_write(out, text, (const char *const[]){"\"", "\"\"", NULL});
    if (needs_quotes) putc('"', out);
}
