#include "graph/table/comment.h"

#include "graph/table/names.h"
#include "graph/table/profile.h"

/* A word other than an ID or a measure in front of the ends, or between them, may be prose, as in
 * "# edges from to" and "# source -> target". */
static bool starts_with_ends(const row *names, size_t *left) {
    size_t ends[2];
    if (table_names_ends(names, ends) < NAMES_LIKELY) return false;
    *left = ends[0] < ends[1] ? ends[0] : ends[1];
    for (const bytes *name = names->fields; name < names->fields + *left; name++)
        if (!text_is_among(*name, TABLE_ID_NAMES) && !table_names_a_measure(*name)) return false;
    return ends[0] + ends[1] == 2 * *left + 1;
}

static bool is_header(const table *t, bool may_be_prose, const char *wanted, bool any) {
    const row *names = &t->header;
    size_t ends[2], first_value = may_be_prose && t->row.count > 2 ? 2 : 0;
    bool asked = any || (!may_be_prose && table_names_ends(names, ends) == NAMES_CERTAIN);
    for (size_t i = 0; i < row_kept(names); i++) {
        if (table_is_data(names->fields[i])) return false;
        asked |= wanted && i >= first_value && text_is(names->fields[i], wanted);
    }
    bool fits = names->count == t->row.count;
    if (t->given_names[0].size) return fits && table_names_given_ends(names, t->given_names, ends);
    return starts_with_ends(names, ends) ? fits || any : fits && asked;
}

/* numpy writes the names as its user typed them, so they may have a delimiter of their own. */
bool table_take_comment(table *t, source *in, const char *wanted, bool any) {
    const char delimiters[] = {(char)(t->delimiter == ' ' ? ',' : t->delimiter), ',', ' '};
    source next = *in, names = *in;
    size_t left = 0;
    bool found = false;
    for (bytes text; !found && preamble_next_comment(&next, &text);) {
        bytes rest = text, first = text_next_word(&rest);
        if (first.size && first.data[first.size - 1] == ':') text = rest; /* As in "Columns: ". */
        for (const char *c = delimiters; c < delimiters + sizeof delimiters && !found; c++) {
            names.rest = text;
            found = row_read(&t->header, &names, *c) && is_header(t, *c == ' ', wanted, any);
        }
    }
    if (!found) t->header.count = 0;
    if (found) *in = next;
    if (!t->ends_are_known && starts_with_ends(&t->header, &left))
        t->columns[0] = left, t->columns[1] = left + 1, t->ends_are_known = true;
    return found;
}
