#include "run/base/ids.h"

#include <stdlib.h>
#include <unistd.h>

#include "graph/input/vertex_input.h"
#include "support/memory.h"
#include "support/number.h"
#include "support/order.h"

/* One more would be CLEAVE_NONE. */
#define LARGEST_ID (UINT32_MAX - 1)

bool ids_parse(const char *text, id_choice *choice) {
    static const char *const words[IDS_GIVEN] = {"input", "random", "reverse", "none"};
    *choice = (id_choice){0};
    for (; choice->order < IDS_GIVEN; choice->order++)
        if (strcmp(text, words[choice->order]) == 0) return true;
    bool is_file = access(text, F_OK) == 0;
    *(is_file ? &choice->path : &choice->list) = text;
    return is_file || (strchr(text, ',') && !text[strspn(text, "0123456789,")]);
}

/* The inputs of `g` are the rows of the file. */
static bool take_id(const graph *g, uint32_t v, uint32_t *id, error *err) {
    const graph_inputs *rows = &g->inputs;
    uint64_t number = 0;
    if (!rows->lines[v])
        return error_set(err, "%s has no ID for vertex %s", rows->file_name, graph_name(g, v).text);
    const char *text = (const char *)rows->text.data + rows->offsets[v];
    if (!number_parse(text, 0, LARGEST_ID, &number))
        return error_set(err, "%s:%u: the ID %s should be a whole number from 0 to %u",
                         rows->file_name, rows->lines[v], text_quote(text_view(text)).text,
                         LARGEST_ID);
    *id = (uint32_t)number;
    return true;
}

static bool check_distinct(const graph *g, const uint32_t *ids, error *err) {
    uint64_t *sorted = memory_zeroed(g->vertex_count, sizeof *sorted);
    for (uint32_t v = 0; v < g->vertex_count; v++) sorted[v] = (uint64_t)ids[v] << 32 | v;
    qsort(sorted, g->vertex_count, sizeof *sorted, order_u64);
    bool distinct = true;
    for (uint32_t i = 1; distinct && i < g->vertex_count; i++) {
        uint32_t u = (uint32_t)sorted[i - 1], v = (uint32_t)sorted[i];
        distinct = ids[u] != ids[v] ||
                   error_set(err, "%s:%u: vertex %s has the ID %u, and so has vertex %s on line %u",
                             g->inputs.file_name, g->inputs.lines[v], graph_name(g, v).text, ids[v],
                             graph_name(g, u).text, g->inputs.lines[u]);
    }
    free(sorted);
    return distinct;
}

/* The reader fills a copy of the graph, so that the vertices keep their own inputs. Its warnings
 * are dropped, since a row that it misreads leaves a vertex without a valid ID. */
bool ids_load(id_choice *choice, const graph *g, error *err) {
    if (choice->order != IDS_GIVEN) return true;
    graph copy = *g;
    copy.inputs = (graph_inputs){0};
    copy.notes = (buffer){0};
    choice->given = memory_zeroed(g->vertex_count, sizeof *choice->given);
    bool valid = choice->path ? vertex_input_read_ids(choice->path, &copy, err)
                              : vertex_input_take_list("the list", choice->list, &copy, err);
    for (uint32_t v = 0; valid && v < g->vertex_count; v++)
        valid = take_id(&copy, v, &choice->given[v], err);
    valid = valid && check_distinct(&copy, choice->given, err);
    graph_free(&(graph){.inputs = copy.inputs, .notes = copy.notes});
    return valid || error_context(err, "--ids");
}

/* A power of two tells no vertex whether its own ID is the largest. */
uint32_t ids_limit(const id_choice *choice, const graph *g) {
    uint32_t largest = 0;
    if (choice->order == IDS_NONE) return 0;
    for (uint32_t v = 0; choice->given && v < g->vertex_count; v++)
        if (choice->given[v] > largest) largest = choice->given[v];
    if (largest == 0 || largest < g->vertex_count) return g->vertex_count;
    return largest >> 31 ? UINT32_MAX : UINT32_C(1) << (32 - __builtin_clz(largest));
}

void ids_free(id_choice *choice) {
    free(choice->given);
    choice->given = NULL;
}
