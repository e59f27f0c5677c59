#include "verify/verdict.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

#include "support/memory.h"

verdict verdict_open(const graph *g) {
    return (verdict){.graph = g,
                     .whole = g,
                     .vertex_damage = memory_zeroed(g->vertex_count, 1),
                     .edge_damage = memory_zeroed(g->edge_count, 1)};
}

output_value verdict_achieved(const verdict *v) {
    if (!v->has_achieved) return (output_value){.word = ANSWER_UNDECIDED};
    return v->is_weight ? value_from_weight(v->weight) : (output_value){VALUE_WHOLE, v->achieved};
}

/* Tells whether this violation is the first, which is the one that is put into words. */
static bool count(verdict *v, uint8_t *place, damage kind, const char *format, va_list arguments) {
    if (*place != DAMAGE_NONE) return false;
    *place = (uint8_t)kind;
    if (v->violations++) return false;
    vsnprintf(v->first_violation.text, sizeof v->first_violation.text, format, arguments);
    return true;
}

void verdict_blame(verdict *v, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    count(v, &(uint8_t){DAMAGE_NONE}, DAMAGE_WRONG, format, arguments);
    va_end(arguments);
}

void verdict_blame_vertex(verdict *v, uint32_t vertex, damage kind, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    if (count(v, &v->vertex_damage[vertex], kind, format, arguments))
        error_context(&v->first_violation, "vertex %s", graph_name(v->graph, vertex).text);
    va_end(arguments);
}

/* Empty unless the edge has parallel ones. */
static quoted name_copy(const graph *g, uint32_t edge) {
    quoted words = {""};
    uint32_t copy = graph_copy_number(g, edge);
    if (copy) snprintf(words.text, sizeof words.text, " (copy %u)", copy);
    return words;
}

void verdict_blame_edge(verdict *v, uint32_t edge, damage kind, const char *format, ...) {
    graph_edge e = v->graph->edges[edge];
    va_list arguments;
    va_start(arguments, format);
    if (count(v, &v->edge_damage[edge], kind, format, arguments))
        error_context(&v->first_violation, "edge %s - %s%s", graph_name(v->graph, e.source).text,
                      graph_name(v->graph, e.target).text, name_copy(v->graph, edge).text);
    va_end(arguments);
}

void verdict_free(verdict *v) {
    free(v->vertex_damage);
    free(v->edge_damage);
}
