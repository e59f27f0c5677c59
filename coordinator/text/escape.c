#include "text/escape.h"

#include <ctype.h>
#include <stdlib.h>

static bool starts_escape(bytes text) {
    return text.size >= 4 && text.data[0] == '\\' && text.data[1] == 'x' &&
           isxdigit(text.data[2]) && isxdigit(text.data[3]);
}

static void write_byte(FILE *out, uint8_t c, const char *const *replacements) {
    for (; replacements && *replacements; replacements += 2) {
        if ((uint8_t)replacements[0][0] != c) continue;
        fputs(replacements[1], out);
        return;
    }
    putc_unlocked(c, out);
}

/* XML also bars U+FFFE and U+FFFF. */
static size_t bytes_to_escape(bytes text) {
    if (text.data[0] >= ' ' && text.data[0] <= '~' && text.data[0] != '\\') return 0;
    if (text_starts(text, "\xef\xbf\xbe") || text_starts(text, "\xef\xbf\xbf")) return 3;
    return starts_escape(text) ? 1 : text_control_bytes(text);
}

bool escape_is_needed(bytes text) {
    for (; text.size; text = text_after(text, 1)) {
        if (!bytes_to_escape(text)) continue;
        if (!starts_escape(text) || text.data[2] <= '1' ||
            text_is_among((bytes){text.data + 2, 2}, "5c 7f c2 ef"))
            return true;
    }
    return false;
}

void escape_write(FILE *out, const char *text, const char *const *replacements) {
    size_t escaped = 0;
    for (bytes rest = text_view(text); rest.size; rest = text_after(rest, 1)) {
        if (!escaped) escaped = bytes_to_escape(rest);
        if (escaped)
            fprintf(out, "\\x%02x", rest.data[0]);
        else
            write_byte(out, rest.data[0], replacements);
        escaped -= escaped > 0;
    }
}

void escape_undo(bytes text, buffer *plain) {
    buffer_clear(plain);
    buffer_reserve(plain, text.size);
    while (text.size) {
        bool escape = starts_escape(text);
        uint8_t c = text.data[0];
        if (escape)
            c = (uint8_t)strtol((char[]){(char)text.data[2], (char)text.data[3], 0}, NULL, 16);
        plain->data[plain->size++] = c ? c : '?';
        text = text_after(text, escape ? 4 : 1);
    }
}
