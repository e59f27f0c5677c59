/* cleave gen: writes a graph of some family as an edge list. */
#include "cli/commands.h"
#include "cli/mistakes.h"
#include "generate/families.h"
#include "generate/generate.h"
#include "output/file.h"

/* A loop stands for a vertex without edges. */
static void write_edges(FILE *out, const void *context) {
    const graph *g = context;
    for (const graph_edge *e = g->edges; e < g->edges + g->edge_count; e++)
        fprintf(out, "%s %s\n", graph_label(g, e->source), graph_label(g, e->target));
    for (uint32_t v = 0; v < g->vertex_count; v++)
        if (graph_degree(g, v) == 0) fprintf(out, "%s %s\n", graph_label(g, v), graph_label(g, v));
}

int command_gen(request *r, error *err) {
    error description = {""};
    graph g;
    for (int i = 0; i < r->operand_count; i++)
        error_append(&description, "%s%s",
                     !i                              ? ""
                     : strchr(description.text, ':') ? ","
                                                     : ":",
                     r->operands[i]);
    if (!mistakes_check_extension(r->output, "txt", err) ||
        (r->output && !file_check_writable(r->output, err)) ||
        !generate_graph(description.text, r->task.seed, &g, err))
        return STATUS_BAD_INPUT;
    bool written = file_write(r->output, write_edges, &g, err);
    graph_free(&g);
    return written ? STATUS_OK : STATUS_FAILED;
}

void command_gen_help(FILE *out) {
    fputs("\nFamilies, each of which also takes seed=S:\n", out);
    for (const family *f = families; f->name; f++)
        fprintf(out, "  %-10s %-10s %s\n", f->name, f->keys, f->description);
}
