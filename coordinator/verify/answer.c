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

answer_shape answer_guess_shape(const graph *g, const outputs *given) {
    uint8_t *tails = memory_zeroed(g->edge_count, 1);
    bool any = false, directions = true;
    for (size_t port = 0; port < 2 * (size_t)g->edge_count; port++) {
        any |= given->port_values[port] != ANSWER_UNDECIDED;
        directions &= given->port_values[port] <= 1;
        if (given->port_values[port] == 1) tails[g->ports[port].edge]++;
    }
    for (uint32_t edge = 0; edge < g->edge_count; edge++) directions &= tails[edge] == 1;
    free(tails);
    return !any ? SHAPE_VERTEX_VALUES : directions ? SHAPE_ORIENTATION : SHAPE_EDGE_VALUES;
}

/* What one end's output says of the whole edge. */
static uint64_t edge_value(answer_shape shape, uint64_t output, bool at_source) {
    if (shape != SHAPE_ORIENTATION) return output;
    if (output > 1) return ANSWER_UNDECIDED;
    return (output == 1) == at_source ? ANSWER_FORWARD : ANSWER_BACKWARD;
}

answer answer_from_outputs(const graph *g, answer_shape shape, const outputs *given, verdict *v) {
    answer a = answer_blank(g, shape);
    if (shape == SHAPE_VERTEX_VALUES) {
        memcpy(a.values, given->vertex_values, g->vertex_count * sizeof *a.values);
        return a;
    }
    for (uint32_t u = 0; u < g->vertex_count; u++) {
        for (uint32_t port = g->first_port[u]; port < g->first_port[u + 1]; port++) {
            graph_port p = g->ports[port];
            answer_prefetch(g, &a, port);
            bool at_source = shape == SHAPE_ORIENTATION && g->edges[p.edge].source == u;
            uint64_t value = edge_value(shape, given->port_values[port], at_source);
            if (u < p.neighbor) a.values[p.edge] = value;
            if (a.values[p.edge] == value) continue;
            if (value == ANSWER_UNDECIDED || a.values[p.edge] == ANSWER_UNDECIDED)
                verdict_blame_edge(v, p.edge, DAMAGE_UNDECIDED,
                                   "only one of its ends gave a value");
            else
                verdict_blame_edge(v, p.edge, DAMAGE_WRONG, "its two ends disagree");
            a.values[p.edge] = ANSWER_UNDECIDED;
        }
    }
    return a;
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
