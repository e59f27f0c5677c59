/* The problem's own verifier runs on the subgraph of the survivors, and its blame is mapped back.
 *
 * A survivor may have yielded to a neighbour that gave its output and crashed afterwards, which no
 * algorithm can prevent. So a subgraph that fails is judged once more, with such neighbours put
 * back, and the milder verdict counts. */
#include "catalog/survivors.h"

#include <stdlib.h>

#include "catalog/catalog.h"
#include "faults/faulty.h"
#include "graph/subgraph.h"
#include "support/memory.h"

typedef struct {
    const task *task;
    const outputs *given;
    const answer *answer, *beside;
    const graph *whole;
    const uint8_t *faulty;
} finished_run;

static outputs restrict_outputs(const finished_run *run, const graph *part, const bool *kept) {
    const graph *g = run->whole;
    const outputs *all = run->given;
    outputs some = {memory_zeroed(2 * (size_t)part->edge_count, sizeof *some.port_values),
                    memory_zeroed(part->vertex_count, sizeof *some.vertex_values)};
    for (uint32_t u = 0, vertices = 0, ports = 0; u < g->vertex_count; u++) {
        if (!kept[u]) continue;
        output_value value = output_notes_get(&all->vertex_notes, u, all->vertex_values[u]);
        output_notes_set(&some.vertex_notes, part->vertex_count, vertices, value);
        some.vertex_values[vertices++] = value.word;
        for (uint32_t port = g->first_port[u]; port < g->first_port[u + 1]; port++) {
            if (!kept[g->ports[port].neighbor]) continue;
            value = output_notes_get(&all->port_notes, port, all->port_values[port]);
            output_notes_set(&some.port_notes, 2 * part->edge_count, ports, value);
            some.port_values[ports++] = value.word;
        }
    }
    return some;
}

/* Makes a verdict on the subgraph one on the whole graph. An optimum does not carry over. */
static void map_back(verdict *v, const subgraph *part) {
    verdict blank = verdict_open(v->whole);
    for (uint32_t u = 0; u < part->graph.vertex_count; u++)
        blank.vertex_damage[part->vertex_in_whole[u]] = v->vertex_damage[u];
    for (uint32_t edge = 0; edge < part->graph.edge_count; edge++)
        blank.edge_damage[part->edge_in_whole[edge]] = v->edge_damage[edge];
    verdict_free(v);
    v->graph = v->whole;
    v->vertex_in_whole = NULL;
    v->vertex_damage = blank.vertex_damage;
    v->edge_damage = blank.edge_damage;
    v->optimum = 0;
    v->why_optimal = NULL;
}

static verdict judge_part(const finished_run *run, const bool *kept) {
    subgraph part = subgraph_induce(run->whole, kept);
    outputs some = restrict_outputs(run, &part.graph, kept);
    verdict v = verdict_open(&part.graph);
    v.whole = run->whole;
    v.vertex_in_whole = part.vertex_in_whole;
    v.faulty = run->faulty;
    v.leaves_faulty_out = true;
    answer a = answer_from_outputs(&part.graph, run->answer->shape, &some, &v), beside = {0};
    if (run->beside->values)
        beside = answer_from_outputs(&part.graph, run->beside->shape, &some, &v);
    problem_verify(run->task, &a, &v);
    if (part.graph.vertex_count == 0)
        error_set(&v.note, "every vertex is faulty, so no output was judged");
    map_back(&v, &part);
    answer_free(&a);
    answer_free(&beside);
    outputs_free(&some);
    subgraph_free(&part);
    return v;
}

static bool has_whole_output(const finished_run *run, uint32_t u) {
    const graph *g = run->whole;
    if (run->answer->shape == SHAPE_VERTEX_VALUES)
        return run->given->vertex_values[u] != ANSWER_UNDECIDED;
    for (uint32_t port = g->first_port[u]; port < g->first_port[u + 1]; port++)
        if (run->given->port_values[port] == ANSWER_UNDECIDED) return false;
    return true;
}

static void count_outputs_of_crashed(const finished_run *run, bool *kept, verdict *v) {
    for (uint32_t u = 0; u < run->whole->vertex_count; u++)
        kept[u] |= run->faulty[u] == FAULTY_CRASHED && has_whole_output(run, u);
    verdict other = judge_part(run, kept);
    bool is_milder = other.violations < v->violations;
    verdict_free(is_milder ? v : &other);
    if (!is_milder) return;
    *v = other;
    v->counts_crashed_outputs = true;
}

void survivors_judge(const task *t, const outputs *given, const answer *a, const answer *beside,
                     verdict *v) {
    bool only_survivors = t->problem && t->problem->among_survivors;
    if (!v->faulty || !(t->judges_survivors || only_survivors)) return;
    finished_run run = {t, given, a, beside, v->graph, v->faulty};
    bool *kept = memory_zeroed(run.whole->vertex_count, sizeof *kept);
    for (uint32_t u = 0; u < run.whole->vertex_count; u++) kept[u] = run.faulty[u] == FAULTY_NOT;
    verdict_free(v);
    *v = judge_part(&run, kept);
    if (!verdict_holds(v) && !only_survivors) count_outputs_of_crashed(&run, kept, v);
    free(kept);
}
