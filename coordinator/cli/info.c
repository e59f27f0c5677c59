/* cleave info: says what was read from a graph file. */
#include "cli/commands.h"
#include "graph/read.h"
#include "output/file.h"
#include "output/report.h"
#include "output/summary.h"

static void describe(FILE *out, const void *context) {
    const graph *g = context;
    fprintf(out, "vertices  %s\n", text_count(g->vertex_count).text);
    fprintf(out, "edges     %s\n", text_count(g->edge_count).text);
    fprintf(out, "degrees   %s to %s\n", text_count(g->min_degree).text,
            text_count(g->max_degree).text);
    summary_dropped(out, g);
}

int command_info(request *r, error *err) {
    graph g;
    if (!graph_read(r->operands[0], r->format, &g, err)) return STATUS_BAD_INPUT;
    if (r->json) summary_dropped(stderr, &g);
    bool written =
        r->json ? report_write(NULL, report_graph(&g), err) : file_write(NULL, describe, &g, err);
    graph_free(&g);
    return written ? STATUS_OK : STATUS_FAILED;
}
