/* cleave gen: writes a graph of some family as an edge list. */
#include <stdlib.h>

#include "cli/commands.h"
#include "cli/mistakes.h"
#include "graph/generate/families.h"
#include "graph/generate/generate.h"
#include "support/memory.h"
#include "text/file.h"

/* A vertex without edges is written as a loop, so that it appears in the list. */
static void write_edges(FILE *out, const void *context) {
    const graph *g = context;
    for (const graph_edge *e = g->edges; e < g->edges + g->edge_count; e++)
        fprintf(out, "%s %s\n", graph_label(g, e->source), graph_label(g, e->target));
    for (uint32_t v = 0; v < g->vertex_count; v++)
        if (graph_degree(g, v) == 0) fprintf(out, "%s %s\n", graph_label(g, v), graph_label(g, v));
}

/* The operands as one SPEC, such as "regular:n=9,d=4". The caller frees it. */
static char *join_operands(const request *r) {
    char *text = memory_format("%s", r->operands[0]);
    for (int i = 1; i < r->operand_count; i++) {
        char *longer = memory_format("%s%c%s", text, strchr(text, ':') ? ',' : ':', r->operands[i]);
        free(text);
        text = longer;
    }
    return text;
}

int command_gen(request *r, error *err) {
    char *description = join_operands(r);
    graph g;
    bool generated = mistakes_check_extension(r->output, "txt", err) &&
                     (!r->output || file_check_writable(r->output, err)) &&
                     generate_graph(description, r->task.seed, &g, err);
    free(description);
    if (!generated) return STATUS_BAD_INPUT;
    bool written = file_write(r->output, write_edges, &g, err);
    graph_free(&g);
    return written ? STATUS_OK : STATUS_FAILED;
}

void command_gen_help(FILE *out) {
    fputs("\nFamilies, each of which also takes seed=S:\n", out);
    for (const family *f = families; f->name; f++)
        fprintf(out, "  %-10s %-10s %s\n", f->name, f->keys, f->description);
}
