/* Decides which vertices, edges or hosts a fault is aimed at. Its draws follow from the seed. */
#pragma once

#include "faults/faults.h"

/* Chooses the fault's targets. `on_host` tells, by vertex, which lie on the fault's host. */
void fault_aim_at(fault *f, const graph *g, const bool *on_host);
/* Chooses the targets for AIM_HOSTS. `named` is the index of the fault's host, if it has one. */
void fault_aim_at_hosts(fault *f, uint32_t host_count, uint32_t named);
/* Copies each of the fault's targets to `chosen` with probability p, and returns their number. */
size_t fault_draw(fault *f, uint32_t *chosen);

/* A direction of an edge is twice the edge, and 1 more if the sender is the edge's target. */
static inline uint32_t fault_direction(const graph *g, uint32_t edge, uint32_t sender) {
    return 2 * edge + (g->edges[edge].source != sender);
}
static inline uint32_t fault_sender(const graph *g, uint32_t direction) {
    return direction % 2 ? g->edges[direction / 2].target : g->edges[direction / 2].source;
}
/* Calls `visit` for each direction of an edge on which the fault can hit messages. */
typedef void direction_visitor(void *context, const fault *f, uint32_t direction);
void fault_visit_directions(const fault *f, const graph *g, direction_visitor *visit,
                            void *context);

/* For each direction, the faults on its messages: those that begin at the latest clock come first.
 */
typedef struct {
    size_t
        *first; /* Direction d has faults[first[d]] up to faults[first[d + 1]]. NULL if none has. */
    uint32_t *faults;
} fault_index;

/* The faults have to be aimed. */
fault_index fault_index_make(const fault_list *list, const graph *g);
void fault_index_free(fault_index *index);
