/* Verifies consensus and the election of a leader. Both see only the survivors, and neither looks
 * at an edge. */
#include "faults/faulty.h"
#include "verify/subsets.h"
#include "verify/verifiers.h"

bool consensus_can_be_checked(const graph *g, const task *t, error *err) {
    (void)t;
    return g->inputs.lines || error_set(err, "consensus is on one of the vertices' inputs: give "
                                             "those with --inputs V,V... or --vertex-input FILE");
}

/* A program may hand its input back as text, so the text "1" is the number 1 here. Text that a
 * number would not give back exactly, such as one with 30 digits, stays text. */
static output_value decision(const answer *a, uint32_t u) {
    output_value value = answer_value(a, u);
    if (value.kind != VALUE_TEXT) return value;
    output_value parsed = value_parse(value.text);
    return strcmp(value_spell(parsed, &(number_text){""}), value.text) == 0 ? parsed : value;
}

static bool is_input_of(output_value value, const graph *g, uint32_t u) {
    const char *text = value_input_text(g, u);
    return value.kind == VALUE_TEXT ? text && strcmp(text, value.text) == 0
                                    : value_compare(value, value_of_input(g, u)) == 0;
}

static void check_validity(output_value value, uint32_t holder, verdict *v) {
    bool is_input = false;
    for (uint32_t u = 0; u < v->whole->vertex_count; u++) {
        if (!is_input_of(value, v->whole, u)) continue;
        if (faulty_at(v->faulty, u) != FAULTY_TRAITOR) return;
        is_input = true;
    }
    verdict_blame_vertex(v, holder, DAMAGE_WRONG, "its value %s is %s", value_name(value).text,
                         is_input ? "only a traitor's input" : "no vertex's input");
}

/* The first vertex with a value is the one that the others have to agree with. */
void verify_consensus(const task *t, answer *a, verdict *v) {
    const graph *g = v->graph;
    uint32_t first = GRAPH_NONE;
    (void)t;
    for (uint32_t u = 0; u < g->vertex_count; u++) {
        if (a->values[u] == ANSWER_UNDECIDED) continue;
        if (first == GRAPH_NONE) first = u;
        if (value_compare(decision(a, u), decision(a, first)) == 0)
            v->achieved++;
        else
            verdict_blame_vertex(v, u, DAMAGE_WRONG, "its value is %s, and vertex %s has %s",
                                 value_name(decision(a, u)).text, graph_name(g, first).text,
                                 value_name(decision(a, first)).text);
    }
    if (first != GRAPH_NONE) check_validity(decision(a, first), first, v);
}

void verify_leader(const task *t, answer *a, verdict *v) {
    uint32_t first = GRAPH_NONE;
    (void)t;
    v->achieved = subset_count(a, v);
    for (uint32_t u = 0; u < v->graph->vertex_count; u++) {
        if (a->values[u] != SUBSET_IN) continue;
        if (first == GRAPH_NONE)
            first = u;
        else
            verdict_blame_vertex(v, u, DAMAGE_WRONG, "it is a leader, and so is vertex %s",
                                 graph_name(v->graph, first).text);
    }
    if (first == GRAPH_NONE)
        verdict_blame(v, "no vertex%s is the leader", v->faulty ? " that survived" : "");
}
