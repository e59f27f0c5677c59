#include "text/decode.h"

#include <errno.h>
#include <iconv.h>
#include <stdio.h>

#include "support/memory.h"
#include "text/text.h"

enum { CHUNK_BYTES = 1 << 20 };

typedef struct {
    const char *magic;
    size_t size;
    const char *name;
} signature;

static const char *identify(const buffer *data, const signature *known, size_t count) {
    for (const signature *s = known; s < known + count; s++)
        if (data->size >= s->size && memcmp(data->data, s->magic, s->size) == 0) return s->name;
    return NULL;
}

static void replace(buffer *data, buffer with) {
    buffer_free(data);
    *data = with;
}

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
    replace(data, out);
    return true;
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
    static const signature marks[] = {{"\xff\xfe\0\0", 4, "UTF-32LE"},
                                      {"\0\0\xfe\xff", 4, "UTF-32BE"},
                                      {"\xff\xfe", 2, "UTF-16LE"},
                                      {"\xfe\xff", 2, "UTF-16BE"},
                                      {"\xef\xbb\xbf", 3, "UTF-8"}};
    char declared[32];
    const char *marked = identify(data, marks, COUNT_OF(marks));
    if (marked) encoding = marked;
    if (!encoding) encoding = sniff_utf16(data);
    if (!encoding && is_utf8(buffer_view(data))) return true;
    if (!encoding && declared_in_xml(buffer_view(data), declared)) encoding = declared;
    if (encoding) return convert(data, encoding, err);
    return convert(data, *guessed = "windows-1252", &(error){""}) ||
           convert(data, *guessed = "ISO-8859-1", err);
}
