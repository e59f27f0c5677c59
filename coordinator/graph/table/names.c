#include "graph/table/names.h"

#include <ctype.h>

#include "support/memory.h"

bool table_is_called(bytes name, const char *names) {
    static const char *const suffixes[] = {"id", "name", "label", "node", "vertex", NULL};
    uint8_t copy[32];
    bytes plain = {copy, 0};
    for (size_t i = 0; i < name.size && plain.size < 32; i++)
        if (isalnum(name.data[i])) copy[plain.size++] = (uint8_t)tolower(name.data[i]);
    for (const char *const *suffix = suffixes; *suffix; suffix++)
        if (plain.size > strlen(*suffix) && text_ends(plain, *suffix))
            plain.size -= strlen(*suffix);
    return text_is_among(plain, names);
}

static size_t find_column(const row *header, const char *names) {
    for (size_t i = 0; i < row_kept(header); i++)
        if (table_is_called(header->fields[i], names)) return i;
    return SIZE_MAX;
}

/* Twins are like "protein1" and "protein2", or "Person A" and "Person B". */
static bool are_twins(bytes a, bytes b) {
    if (a.size < 3 || a.size != b.size || memcmp(a.data, b.data, a.size - 1) != 0) return false;
    return strchr("1aA", a.data[a.size - 1]) && b.data[b.size - 1] == a.data[a.size - 1] + 1 &&
           !table_names_a_measure((bytes){a.data, a.size - 1});
}

named_ends table_names_ends(const row *header) {
    static const struct {
        const char *first, *second;
        name_evidence evidence;
    } pairs[] = {{"source src", "target dst dest destination tgt trg", NAMES_CERTAIN},
                 {"from", "to", NAMES_CERTAIN},
                 {"origin", "dest destination", NAMES_LIKELY},
                 {"node1 nodea vertex1 v1", "node2 nodeb vertex2 v2", NAMES_LIKELY},
                 {"u", "v", NAMES_LIKELY},
                 {"head subject", "tail object", NAMES_LIKELY},
                 {"start", "end", NAMES_LIKELY},
                 {"parent", "child", NAMES_LIKELY}};
    for (size_t i = 0; i < COUNT_OF(pairs); i++) {
        size_t a = find_column(header, pairs[i].first), b = find_column(header, pairs[i].second);
        if (a != SIZE_MAX && b != SIZE_MAX) return (named_ends){pairs[i].evidence, a, b};
    }
    for (size_t i = 1; i < row_kept(header); i++)
        if (are_twins(header->fields[i - 1], header->fields[i]))
            return (named_ends){NAMES_TWINS, i - 1, i};
    return (named_ends){NAMES_NONE};
}

size_t table_find_named_row(const table *t, source in) {
    table top = table_like(t);
    size_t width = 0;
    for (size_t i = 0; i < MOST_TITLE_ROWS && table_next_row(&top, &in); i++)
        if (table_names_ends(&top.row).evidence == NAMES_CERTAIN) width = top.row.filled;
    row_free(&top.row);
    return width;
}

named_ends table_names_given_ends(const table *t, const row *header) {
    size_t a = SIZE_MAX, b = SIZE_MAX;
    for (size_t i = 0; i < row_kept(header); i++) {
        if (bytes_equal(header->fields[i], t->given_names[0])) a = i;
        if (bytes_equal(header->fields[i], t->given_names[1])) b = i;
    }
    return (named_ends){a != SIZE_MAX && b != SIZE_MAX ? NAMES_CERTAIN : NAMES_NONE, a, b};
}

bool table_names_a_measure(bytes name) {
    return table_is_called(name,
                           "weight weights w value count cost length distance time timestamp date "
                           "type sign rating color part score capacity duration hours");
}

/* pandas calls a column "Unnamed: 0" once it has read a file with an index. */
bool table_names_an_index(bytes name) { return !name.size || text_starts(name, "Unnamed: "); }
