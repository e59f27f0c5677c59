/* cleave info: says what was read from a graph file, and what a run on it needs. */
#include <stdlib.h>

#include "cli/commands.h"
#include "graph/components.h"
#include "report/report.h"
#include "report/summary.h"
#include "run/plan/needs.h"
#include "support/memory.h"
#include "text/file.h"

static void describe_degrees(FILE *out, const graph *g) {
    uint32_t *counts = memory_zeroed((size_t)g->max_degree + 1, sizeof *counts), median = 0;
    for (uint32_t v = 0; v < g->vertex_count; v++) counts[graph_degree(g, v)]++;
    for (uint64_t below = counts[0]; 2 * below < g->vertex_count;) below += counts[++median];
    fprintf(out, "degrees   %s to %s, median %s, mean %.1f; isolated vertices: %s\n",
            text_count(g->min_degree).text, text_count(g->max_degree).text, text_count(median).text,
            g->vertex_count ? 2.0 * g->edge_count / g->vertex_count : 0,
            text_count(counts[0]).text);
    free(counts);
}

static void describe_components(FILE *out, const graph *g) {
    uint32_t *parent = memory_zeroed(2 * (size_t)g->vertex_count, sizeof *parent),
             *size = parent + g->vertex_count;
    uint32_t count = 0, largest = 0;
    for (uint32_t v = 0; v < g->vertex_count; v++) parent[v] = v;
    for (const graph_edge *e = g->edges; e < g->edges + g->edge_count; e++) {
        uint32_t root = component_root(parent, e->source);
        parent[component_root(parent, e->target)] = root;
    }
    for (uint32_t v = 0; v < g->vertex_count; v++) {
        uint32_t members = ++size[component_root(parent, v)];
        count += members == 1;
        if (members > largest) largest = members;
    }
    fprintf(out, "pieces    connected components: %s; the largest has %s vertices\n",
            text_count(count).text, text_count(largest).text);
    free(parent);
}

/* Parallel edges share a connection. */
static uint64_t count_connections(const graph *g) {
    uint64_t count = 0;
    for (uint32_t edge = 0; edge < g->edge_count; edge++) count += graph_copy_number(g, edge) <= 1;
    return count;
}

static void describe(FILE *out, const void *context) {
    const graph *g = context;
    uint64_t n = g->vertex_count, m = g->edge_count, sockets = 2 * count_connections(g);
    uint64_t files = n + AGENT_FILES > g->max_degree + PROCESS_FILES
                         ? n + AGENT_FILES
                         : g->max_degree + PROCESS_FILES;
    fprintf(out, "format    %.*s\n", (int)g->format.size, g->format.data);
    fprintf(out, "vertices  %s\nedges     %s\n", text_count(n).text, text_count(m).text);
    summary_notes(out, g, false);
    describe_degrees(out, g);
    describe_components(out, g);
    fprintf(out, "kind      %s; most edges between two vertices: %s\n",
            g->bipartite ? "bipartite" : "not bipartite", text_count(g->multiplicity).text);
    fprintf(out,
            "a run     needs %s processes, %s TCP sockets, a limit of %s open files, and about %s "
            "MiB of memory\n",
            text_count(n).text, text_count(sockets + n).text, text_count(files).text,
            text_count(needs_memory_kib(n, sockets, n) / 1024 + 10).text);
    if (n > 10000 || m > 500000)
        fputs("          --vertices-per-process auto needs far less\n", out);
}

int command_info(request *r, error *err) {
    graph g;
    if (!graph_read(r->operands[0], &r->input, &g, err)) return STATUS_BAD_INPUT;
    if (r->json) summary_notes(stderr, &g, false);
    bool written =
        r->json ? report_write(NULL, report_graph(&g), err) : file_write(NULL, describe, &g, err);
    graph_free(&g);
    return written ? STATUS_OK : STATUS_FAILED;
}
