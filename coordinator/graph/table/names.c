#include "graph/table/names.h"

#include <ctype.h>

bool table_is_called(bytes name, const char *names) {
    static const char *const suffixes[] = {"id", "name", "label", "node", "vertex", NULL};
    uint8_t copy[32];
    bytes plain = {copy, 0};
    for (size_t i = 0; i < name.size && plain.size < 32; i++)
        if (isalnum(name.data[i]) || name.data[i] >= 0x80)
            copy[plain.size++] = (uint8_t)tolower(name.data[i]);
    for (const char *const *suffix = suffixes; *suffix; suffix++)
        if (plain.size > strlen(*suffix) &&
            text_is(text_after(plain, plain.size - strlen(*suffix)), *suffix))
            plain.size -= strlen(*suffix);
    return text_is_among(plain, names);
}

static size_t find_column(const row *header, const char *names) {
    for (size_t i = 0; i < row_kept(header); i++)
        if (table_is_called(header->fields[i], names)) return i;
    return SIZE_MAX;
}

/* Like "protein1" and "protein2", or "Person A" and "Person B". */
static bool are_twins(bytes a, bytes b) {
    if (a.size < 3 || a.size != b.size || memcmp(a.data, b.data, a.size - 1) != 0) return false;
    return strchr("1aA", a.data[a.size - 1]) && b.data[b.size - 1] == a.data[a.size - 1] + 1 &&
           !table_names_a_measure((bytes){a.data, a.size - 1});
}

column_names table_names_ends(const row *header, size_t fields[2]) {
    static const struct {
        const char *first, *second;
        column_names kind;
    } pairs[] = {{"source src", "target dst dest destination tgt trg", NAMES_CERTAIN},
                 {"from", "to", NAMES_CERTAIN},
                 {"origin", "dest destination", NAMES_LIKELY},
                 {"node1 nodea vertex1 v1", "node2 nodeb vertex2 v2", NAMES_LIKELY},
                 {"u", "v", NAMES_LIKELY},
                 {"head subject", "tail object", NAMES_LIKELY},
                 {"start", "end", NAMES_LIKELY},
                 {"parent", "child", NAMES_LIKELY}};
    for (size_t i = 0; i < sizeof pairs / sizeof pairs[0]; i++) {
        fields[0] = find_column(header, pairs[i].first);
        fields[1] = find_column(header, pairs[i].second);
        if (fields[0] != SIZE_MAX && fields[1] != SIZE_MAX) return pairs[i].kind;
    }
    for (size_t i = 0; i + 1 < row_kept(header); i++) {
        fields[0] = i, fields[1] = i + 1;
        if (are_twins(header->fields[i], header->fields[i + 1])) return NAMES_TWINS;
    }
    return NAMES_NONE;
}

size_t table_find_named_row(const table *t, source in) {
    table top = table_like(t);
    size_t width = 0, ends[2];
    for (size_t i = 0; i < MOST_TITLE_ROWS && !width && table_next_row(&top, &in); i++)
        if (table_names_ends(&top.row, ends) == NAMES_CERTAIN) width = top.row.filled;
    row_free(&top.row);
    return width;
}

bool table_names_given_ends(const row *header, const bytes names[2], size_t fields[2]) {
    unsigned found = 0;
    for (size_t i = 0; i < row_kept(header); i++)
        for (size_t end = 0; end < 2; end++)
            if (text_equal(header->fields[i], names[end])) fields[end] = i, found |= 1U << end;
    return found == 3;
}

bool table_names_a_measure(bytes name) {
    return table_is_called(name,
                           "weight weights w value count cost length distance time timestamp date "
                           "type sign rating color part score capacity duration hours");
}

/* pandas calls a column "Unnamed: 0" once it has read a file with an index. */
bool table_names_an_index(bytes name) { return !name.size || text_starts(name, "Unnamed: "); }
