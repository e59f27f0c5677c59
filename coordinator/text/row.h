/* The fields of one row of a table. A field may be in double quotes, with "" for a quote in it. */
#pragma once

#include "text/source.h"

enum { ROW_MAX_FIELDS = 64 };

/* A zeroed row is ready for use. Its fields are valid until it is read again. */
typedef struct {
    bytes fields[ROW_MAX_FIELDS]; /* Trimmed. Further ones are counted but not kept. */
    size_t count;
    size_t filled;       /* The fields that are not empty. */
    bool unclosed;       /* The file ended inside quotes. */
    bool keeps_brackets; /* Set by the caller: (0, 1), [0, 1] and {'a': 1} are one field each. */
    buffer unquoted;
} row;

/* The delimiter ' ' stands for any run of white space. With another, a quoted field may span
 * lines. */
bool row_read(row *r, source *in, char delimiter);

static inline size_t row_kept(const row *r) {
    return r->count < ROW_MAX_FIELDS ? r->count : ROW_MAX_FIELDS;
}

static inline bytes row_field(const row *r, size_t index) {
    return index < row_kept(r) ? r->fields[index] : text_view("");
}

static inline bool row_starts_tuple(bytes text) {
    return text.size && (text.data[0] == '(' || text.data[0] == '[');
}

static inline void row_free(row *r) { buffer_free(&r->unquoted); }
