#include "support/utf8.h"

#include <stdio.h>

size_t text_character_bytes(bytes text) {
    static const uint32_t least[] = {0, 0, 0x80, 0x800, 0x10000};
    uint8_t first = text.data[0];
    if (first < 0x80) return 1;
    size_t size = first >= 0xf0 ? 4 : first >= 0xe0 ? 3 : 2;
    if (first < 0xc0 || first > 0xf4 || size > text.size) return 0;
    uint32_t code = first & (0x7fU >> size);
    for (size_t i = 1; i < size; i++) {
        if ((text.data[i] & 0xc0) != 0x80) return 0;
        code = code << 6 | (text.data[i] & 0x3fU);
    }
    return code >= least[size] && code <= 0x10ffff && (code < 0xd800 || code > 0xdfff) ? size : 0;
}

size_t text_control_bytes(bytes text) {
    if (text.data[0] < ' ' || text.data[0] == 0x7f) return 1;
    return text.data[0] == 0xc2 && text.size > 1 && text.data[1] < 0xa0 ? 2 : 0;
}

quoted text_quote(bytes text) {
    quoted q = {"\""};
    size_t used = 1;
    while (text.size && used < sizeof q.text - 12) {
        size_t size = text_control_bytes(text) ? 0 : text_character_bytes(text);
        if (size) memcpy(q.text + used, text.data, size);
        used += size ? size : (size_t)snprintf(q.text + used, 5, "\\x%02x", text.data[0]);
        text = text_after(text, size ? size : 1);
    }
    snprintf(q.text + used, sizeof q.text - used, "%s\"", text.size ? "..." : "");
    return q;
}

char *text_make_utf8(char *text) {
    for (bytes rest = text_view(text); rest.size;) {
        size_t size = text_character_bytes(rest);
        if (!size) text[rest.data - (const uint8_t *)text] = '?';
        rest = text_after(rest, size ? size : 1);
    }
    return text;
}
