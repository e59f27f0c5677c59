#include "faults/faults.h"

#include <stdlib.h>

#include "support/memory.h"
#include "text/source.h"

bool faults_add(fault_list *list, bytes text, const graph *g, error *err) {
    list->items = memory_grow(list->items, &list->capacity, list->count + 1, sizeof(fault));
    fault *f = &list->items[list->count++];
    if (!fault_parse(f, text, g, err)) return false;
    uint32_t masked_before = (uint32_t)list->count - 1 - list->visible_count;
    f->stream = f->kind->visible ? 2 * list->visible_count++ : 2 * masked_before + 1;
    return true;
}

/* What comes before the last # that follows white space. It is empty if there is no such #. */
static bytes before_last_hash(bytes text) {
    size_t at = text.size ? text.size - 1 : 0;
    while (at && !(text.data[at] == '#' && text_is_space(text.data[at - 1]))) at--;
    return text_trim((bytes){text.data, at});
}

static bool has_hash(const char *name) { return before_last_hash(text_view(name)).size; }

static bool names_label_with_hash(const fault *f, const graph *g) {
    for (size_t i = 0; i < f->listed_count; i++)
        if (has_hash(graph_label(g, f->listed[i]))) return true;
    if (f->edge == GRAPH_NONE)
        return f->vertex != GRAPH_NONE && has_hash(graph_label(g, f->vertex));
    graph_edge e = g->edges[f->edge];
    return has_hash(graph_label(g, e.source)) || has_hash(graph_label(g, e.target));
}

/* A label may hold " #" too. So text is cut off at each # from the right until a valid SPEC is
 * left, but never inside a label that the graph has. The name of a host holds no space. */
static bytes without_comment(bytes line, const graph *g) {
    bool longer_had_hash_label = false;
    if (!before_last_hash(line).size) return line;
    for (bytes text = line; text.size; text = before_last_hash(text)) {
        fault f;
        bool valid = fault_parse(&f, text, g, &(error){""}) && !(f.host && has_hash(f.host));
        bool has_hash_label = names_label_with_hash(&f, g);
        fault_free(&f);
        if (longer_had_hash_label && !has_hash_label) break;
        if (valid) return text;
        line = text;
        longer_had_hash_label = has_hash_label;
    }
    return line;
}

bool faults_add_file(fault_list *list, const char *path, const graph *g, error *err) {
    source in;
    error cause;
    bool valid = true;
    if (!source_open(&in, path, NULL, NULL, err)) return false;
    for (bytes line; valid && source_next_content(&in, "#", &line);)
        valid = faults_add(list, without_comment(line, g), g, &cause) ||
                source_fail(&in, "%s", cause.text);
    source_close(&in);
    return valid;
}

bool faults_have(const fault_list *list, const char *kind) {
    for (size_t i = 0; i < list->count; i++)
        if (strcmp(list->items[i].kind->name, kind) == 0) return true;
    return false;
}

bool faults_are_visible(const fault_list *list) {
    for (size_t i = 0; i < list->count; i++)
        if (list->items[i].kind->visible && list->items[i].p_e9 > 0) return true;
    return false;
}

void faults_free(fault_list *list) {
    for (size_t i = 0; i < list->count; i++) fault_free(&list->items[i]);
    free(list->items);
    *list = (fault_list){0};
}
