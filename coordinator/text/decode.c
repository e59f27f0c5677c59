#include "text/decode.h"

#include <errno.h>
#include <iconv.h>
#include <stdio.h>

#include "text/text.h"

enum { CHUNK_BYTES = 1 << 20 };

static bool is_utf8(bytes text) {
    for (size_t size = 0; text.size; text = text_after(text, size)) {
        uint64_t eight = UINT64_MAX;
        if (text.size >= sizeof eight) memcpy(&eight, text.data, sizeof eight);
        size = eight & UINT64_C(0x8080808080808080) ? text_character_bytes(text) : sizeof eight;
        if (!size) return false;
    }
    return true;
}

static bool convert(buffer *data, const char *encoding, error *err) {
    iconv_t converter = iconv_open("UTF-8", encoding);
    if ((intptr_t)converter == -1)
        return error_set(err, "there is no encoding %s; `iconv -l` lists them",
                         text_quote(text_view(encoding)).text);
    buffer out = {0};
    char *in = (char *)data->data;
    size_t left = data->size;
    for (bool stuck = false; !stuck;) {
        char *start = (char *)buffer_reserve(&out, CHUNK_BYTES), *end = start;
        stuck = iconv(converter, &in, &left, &end, &(size_t){CHUNK_BYTES}) != (size_t)-1 ||
                errno != E2BIG;
        out.size += (size_t)(end - start);
    }
    iconv_close(converter);
    if (left || !is_utf8(buffer_view(&out))) {
        buffer_free(&out);
        return error_set(err, "it is cut short or not valid %s at byte %zu (see --encoding)",
                         text_quote(text_view(encoding)).text, data->size - left);
    }
    buffer_free(data);
    *data = out;
    return true;
}

static const char *read_mark(const buffer *data) {
    if (data->size >= 4 && memcmp(data->data, "\xff\xfe\0\0", 4) == 0) return "UTF-32LE";
    if (data->size >= 4 && memcmp(data->data, "\0\0\xfe\xff", 4) == 0) return "UTF-32BE";
    if (text_starts(buffer_view(data), "\xff\xfe")) return "UTF-16LE";
    if (text_starts(buffer_view(data), "\xfe\xff")) return "UTF-16BE";
    return text_starts(buffer_view(data), "\xef\xbb\xbf") ? "UTF-8" : NULL;
}

/* In UTF-16 without a mark, spaces, digits and line ends have a NUL on one side. */
static const char *sniff_utf16(const buffer *data) {
    size_t nuls[2] = {0}, size = data->size < 4096 ? data->size : 4096;
    for (size_t i = 0; i < size; i++) nuls[i % 2] += data->data[i] == 0;
    bool little = nuls[1] > nuls[0];
    if (data->size % 2 || nuls[little] * 8 <= size || nuls[!little] * 8 > nuls[little]) return NULL;
    return little ? "UTF-16LE" : "UTF-16BE";
}

static bool declared_in_xml(bytes text, char encoding[32]) {
    bytes declaration = text_next_field(&text, '>');
    const uint8_t *at = text_starts(declaration, "<?xml")
                            ? memmem(declaration.data, declaration.size, "encoding=", 9)
                            : NULL;
    char copy[48];
    if (at)
        snprintf(copy, sizeof copy, "%.*s", (int)(declaration.data + declaration.size - at), at);
    return at && sscanf(copy, "encoding=%*1[\"']%31[-_A-Za-z0-9]", encoding) == 1 &&
           strncasecmp(encoding, "utf", 3) != 0;
}

bool decode_text(buffer *data, const char *encoding, const char **guessed, error *err) {
    char declared[32];
    if (read_mark(data)) encoding = read_mark(data);
    if (!encoding) encoding = sniff_utf16(data);
    if (!encoding && is_utf8(buffer_view(data))) return true;
    if (!encoding && declared_in_xml(buffer_view(data), declared)) encoding = declared;
    if (encoding) return convert(data, encoding, err);
    return convert(data, *guessed = "windows-1252", &(error){""}) ||
           convert(data, *guessed = "ISO-8859-1", err);
}
