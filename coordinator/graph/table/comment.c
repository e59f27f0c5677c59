#include "graph/table/comment.h"

#include "graph/table/names.h"

/* Whether the names start with the two ends, of which `*left` gets the first column. Only IDs and
 * measures may come before them. Other words may be prose, as in "# edges from to". */
static bool starts_with_ends(const row *names, size_t *left) {
    named_ends ends = table_names_ends(names);
    *left = ends.source < ends.target ? ends.source : ends.target;
    for (const bytes *name = names->fields; name < names->fields + *left; name++)
        if (!text_is_among(*name, TABLE_ID_NAMES) && !table_names_a_measure(*name)) return false;
    return ends.evidence >= NAMES_LIKELY && ends.source + ends.target == 2 * *left + 1;
}

static bool is_header(const table *t, bool may_be_prose, const char *wanted, bool any) {
    const row *names = &t->header;
    bool fits = names->count == t->row.count;
    if (t->given_names[0].size) return fits && table_names_given_ends(t, names).evidence;
    if (starts_with_ends(names, &(size_t){0})) return fits || any;
    bool asked = any || (!may_be_prose && table_names_ends(names).evidence == NAMES_CERTAIN);
    for (size_t i = may_be_prose ? 2 : 0; wanted && i < row_kept(names); i++)
        asked |= text_is(names->fields[i], wanted);
    return fits && asked;
}

/* numpy writes the names as its user typed them, so they may have a delimiter of their own. */
bool table_take_comment(table *t, source *in, const char *wanted, bool any) {
    const char delimiters[] = {',', t->delimiter, ' '};
    source next = *in, names = *in;
    for (bytes text; preamble_next_comment(&next, &text);) {
        bytes rest = text, first = text_next_word(&rest);
        if (text_ends(first, ":")) text = rest; /* As in "Columns: ". */
        for (const char *c = delimiters; c < delimiters + sizeof delimiters; c++) {
            names.rest = text;
            if (!row_read(&t->header, &names, *c) || !is_header(t, *c == ' ', wanted, any))
                continue;
            size_t left = 0;
            if (!t->ends_are_known && starts_with_ends(&t->header, &left))
                table_set_ends(t, left, left + 1);
            *in = next;
            return true;
        }
    }
    t->header.count = 0;
    return false;
}
