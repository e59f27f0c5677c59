#include "verify/answer.h"

#include <stdlib.h>

#include "support/memory.h"
#include "support/order.h"
#include "verify/verdict.h"

uint32_t answer_size(const graph *g, const answer *a) {
    return a->shape == SHAPE_VERTEX_VALUES ? g->vertex_count : g->edge_count;
}

answer answer_blank(const graph *g, answer_shape shape) {
    answer a = {shape};
    a.values = memory_zeroed(answer_size(g, &a), sizeof *a.values);
    memset(a.values, 0xff, answer_size(g, &a) * sizeof *a.values);
    return a;
}

void answer_free(answer *a) {
    free(a->values);
    output_notes_free(&a->notes);
    a->values = NULL;
}

void outputs_free(outputs *given) {
    output_notes_free(&given->port_notes);
    output_notes_free(&given->vertex_notes);
    free(given->port_values);
    free(given->vertex_values);
}

void answer_set(const graph *g, answer *a, uint32_t index, output_value value) {
    a->values[index] = value.word;
    if (value.kind != VALUE_WHOLE || a->notes.kinds)
        output_notes_set(&a->notes, answer_size(g, a), index, value);
}

static output_value port_output(const outputs *given, uint32_t port) {
    return output_notes_get(&given->port_notes, port, given->port_values[port]);
}

static bool is_direction(output_value output) {
    return output.kind == VALUE_WHOLE && output.word <= 1;
}

answer_shape answer_guess_shape(const graph *g, const outputs *given) {
    uint8_t *tails = memory_zeroed(g->edge_count, 1);
    bool any = false, directions = true;
    for (uint32_t port = 0; port < 2 * g->edge_count; port++) {
        any |= given->port_values[port] != ANSWER_UNDECIDED;
        directions &= is_direction(port_output(given, port));
        if (given->port_values[port] == 1) tails[g->ports[port].edge]++;
    }
    for (uint32_t edge = 0; edge < g->edge_count; edge++) directions &= tails[edge] == 1;
    free(tails);
    return !any ? SHAPE_VERTEX_VALUES : directions ? SHAPE_ORIENTATION : SHAPE_EDGE_VALUES;
}

/* What one end's output says of the whole edge. */
static output_value edge_value(answer_shape shape, output_value output, bool at_source) {
    if (shape != SHAPE_ORIENTATION) return output;
    if (!is_direction(output)) return (output_value){.word = ANSWER_UNDECIDED};
    return (output_value){.word =
                              (output.word == 1) == at_source ? ANSWER_FORWARD : ANSWER_BACKWARD};
}

static void compare_ends(answer *a, uint32_t edge, output_value second, verdict *v) {
    output_value first = answer_value(a, edge);
    if ((!a->notes.kinds && second.kind == VALUE_WHOLE) ? first.word == second.word
                                                        : value_compare(first, second) == 0)
        return;
    if (!value_is_decided(first) || !value_is_decided(second))
        verdict_blame_edge(v, edge, DAMAGE_UNDECIDED, "only one of its ends gave a value");
    else
        verdict_blame_edge(v, edge, DAMAGE_WRONG, "its two ends disagree");
    answer_set(v->graph, a, edge, (output_value){.word = ANSWER_UNDECIDED});
}

answer answer_from_outputs(const graph *g, answer_shape shape, const outputs *given, verdict *v) {
    answer a = answer_blank(g, shape);
    for (uint32_t u = 0; u < g->vertex_count; u++) {
        if (shape == SHAPE_VERTEX_VALUES) {
            answer_set(g, &a, u,
                       output_notes_get(&given->vertex_notes, u, given->vertex_values[u]));
            continue;
        }
        for (uint32_t port = g->first_port[u]; port < g->first_port[u + 1]; port++) {
            graph_port p = g->ports[port];
            answer_prefetch(g, &a, port);
            bool at_source = shape == SHAPE_ORIENTATION && g->edges[p.edge].source == u;
            output_value value = edge_value(shape, port_output(given, port), at_source);
            if (u < p.neighbor)
                answer_set(g, &a, p.edge, value);
            else
                compare_ends(&a, p.edge, value, v);
        }
    }
    return a;
}

static bool has_any(const uint64_t *words, size_t count) {
    for (size_t i = 0; i < count; i++)
        if (words[i] != ANSWER_UNDECIDED) return true;
    return false;
}

answer answer_beside(const graph *g, answer_shape shape, const outputs *given, verdict *v) {
    if (shape != SHAPE_VERTEX_VALUES && has_any(given->vertex_values, g->vertex_count))
        return answer_from_outputs(g, SHAPE_VERTEX_VALUES, given, v);
    if (shape == SHAPE_VERTEX_VALUES && has_any(given->port_values, 2 * (size_t)g->edge_count))
        return answer_from_outputs(g, answer_guess_shape(g, given), given, v);
    return (answer){0};
}

/* Lists each value at least once. There are usually few, so a small table removes most repeats. */
static uint32_t list_values(const graph *g, const answer *a, uint64_t *used) {
    uint64_t recent[4096];
    uint32_t listed = 0;
    memset(recent, 0xff, sizeof recent);
    for (const uint64_t *value = a->values; value < a->values + g->edge_count; value++)
        if (recent[*value % COUNT_OF(recent)] != *value)
            used[listed++] = recent[*value % COUNT_OF(recent)] = *value;
    return listed;
}

uint32_t answer_close_gaps(const graph *g, answer *a) {
    uint64_t *used = memory_zeroed(g->edge_count, sizeof *used);
    uint32_t count = 0, listed = list_values(g, a, used);
    qsort(used, listed, sizeof *used, order_u64);
    for (uint32_t i = 0; i < listed && used[i] != ANSWER_UNDECIDED; i++)
        if (count == 0 || used[count - 1] != used[i]) used[count++] = used[i];
    bool has_gaps = count > 0 && used[count - 1] >= count;
    for (uint64_t *value = a->values; has_gaps && value < a->values + g->edge_count; value++) {
        const uint64_t *found = bsearch(value, used, count, sizeof *used, order_u64);
        if (found) *value = (uint64_t)(found - used);
    }
    free(used);
    return count;
}
