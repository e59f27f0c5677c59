/* The plan of a run: each vertex's ID and process, and the links between the processes.
 *
 * A link is the one connection between two processes whose vertices share an edge. A slot is a
 * number for a port that is unique among all the vertices of a process. */
#pragma once

#include "run/base/options.h"

/* One end of a link. A process's ends are sorted by peer. */
typedef struct {
    uint32_t peer;     /* First, for order_u32. */
    uint32_t opposite; /* The same link's end at the peer, as an index into plan.ends. */
} link_end;

typedef struct {
    uint32_t id; /* First, for order_u32. */
    uint32_t vertex;
} id_holder;

typedef struct {
    uint32_t process_count, vertices_per_process;
    uint32_t *ids;        /* By vertex. */
    id_holder *by_id;     /* The vertices, in the order of their IDs. */
    uint32_t *order;      /* The vertices, process after process. */
    uint32_t *process_of; /* By vertex. */
    uint32_t *far_slot;   /* By graph port: the edge's slot in the process at its other end. */
    uint32_t *first_slot; /* By process: where its slots begin in slot_port. */
    uint32_t *slot_port;  /* The graph port of each slot, process after process. */
    uint32_t *first_end;  /* Process p has ends[first_end[p]] up to ends[first_end[p + 1]]. */
    link_end *ends;
    uint32_t max_links, max_slots; /* The most that any one process has. */
} plan;

typedef struct {
    const uint32_t *vertices;
    uint32_t count;
} vertex_list;

void plan_make(plan *p, const graph *g, uint32_t per_process, id_choice ids, uint64_t seed);
vertex_list plan_vertices(const plan *p, const graph *g, uint32_t process);
/* Gives GRAPH_NONE if no vertex has the ID. */
uint32_t plan_vertex_of_id(const plan *p, const graph *g, uint32_t id);

static inline uint32_t plan_link_count(const plan *p, uint32_t process) {
    return p->first_end[process + 1] - p->first_end[process];
}

static inline uint32_t plan_slot_count(const plan *p, uint32_t process) {
    return p->first_slot[process + 1] - p->first_slot[process];
}

/* The edge on a slot, from the vertex that has the slot to its neighbour. */
typedef struct {
    uint32_t vertex, neighbor, edge;
} slot_edge;
slot_edge plan_slot_edge(const plan *p, const graph *g, uint32_t process, uint32_t slot);

/* Which of the links of `process` leads to `peer`. There must be one. */
uint32_t plan_link_to(const plan *p, uint32_t process, uint32_t peer);
void plan_free(plan *p);
