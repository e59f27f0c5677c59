/* The one list of the globals that every vertex is told. FRAME_SETUP carries them in this order,
 * and C, Python and --exec all get them by these names. A new row needs a new PROTOCOL_VERSION.
 *
 * A row is X(name, kind, value). The name is that of a field of cleave_globals. The kind is COUNT,
 * FLAG or BILLIONTHS. The coordinator computes the value from the graph `g` and the task `t`. */
#pragma once

#define KNOWN_GLOBALS(X)                                                                           \
    X(vertices, COUNT, g->vertex_count)                                                            \
    X(edges, COUNT, g->edge_count)                                                                 \
    X(max_degree, COUNT, g->max_degree)                                                            \
    X(min_degree, COUNT, g->min_degree)                                                            \
    X(arboricity, COUNT, t->arboricity_unknown ? 0 : t->arboricity)                                \
    X(bipartite, FLAG, g->bipartite)                                                               \
    X(multiplicity, COUNT, g->multiplicity)                                                        \
    X(eps, BILLIONTHS, t->eps_e9)                                                                  \
    X(paper_constants, FLAG, t->paper_constants)                                                   \
    X(lossy, FLAG, t->lossy)                                                                       \
    X(id_limit, COUNT, t->id_limit)
