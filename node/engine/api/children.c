/* cleave.h: child vertices. */
#include <stdlib.h>

#include "engine/edge_ids.h"
#include "engine/vertex.h"
#include "support/memory.h"
#include "support/order.h"

static void run_child(cleave_vertex *child) {
    const partition *request = child->parent->request;
    uint64_t *values = cleave_alloc(child, child->degree, sizeof *values);
    for (uint32_t port = 0; port < child->degree; port++)
        values[port] = request->values[child->ports[port].parent_port];
    request->program(child, request->context, values);
    for (uint32_t port = 0; port < child->degree; port++)
        request->values[child->ports[port].parent_port] = values[port];
}

/* A member is a group in the high half of a word and a port in the low half. */
static void start_child(cleave_vertex *parent, const uint64_t *members, uint32_t degree) {
    cleave_vertex *child = vertex_start_child(parent, degree, run_child);
    child->group = (uint32_t)(members[0] >> 32);
    for (uint32_t port = 0; port < degree; port++) {
        uint32_t parent_port = (uint32_t)members[port];
        child->ports[port] = (child_port){vertex_slot_unchecked(parent, parent_port), parent_port};
    }
    vertex_claim_ports(child);
}

static void start_children(cleave_vertex *v, const uint32_t *groups) {
    uint64_t *members = memory_zeroed(v->degree, sizeof *members);
    uint32_t count = 0;
    for (uint32_t port = 0; port < v->degree; port++) {
        uint32_t group = groups ? groups[port] : 0;
        if (group != CLEAVE_NONE) members[count++] = (uint64_t)group << 32 | port;
    }
    qsort(members, count, sizeof *members, order_u64);
    for (uint32_t first = 0, end = 0; first < count; first = end) {
        while (end < count && members[end] >> 32 == members[first] >> 32) end++;
        start_child(v, members + first, end - first);
    }
    free(members);
}

void cleave_partition(cleave_vertex *v, const uint32_t *groups, cleave_child_program *program,
                      const void *context, uint64_t *values) {
    vertex_check_handle(v);
    partition request = {program, context, values};
    if (!values) request.values = cleave_alloc(v, v->degree, sizeof *values);
    v->request = &request;
    vertex_clear_inbox(v);
    vertex_claim_ports(v);
    start_children(v, groups);
    if (v->children) vertex_suspend(v, VERTEX_PARENT, CLEAVE_NEVER);
    vertex_claim_ports(v);
    v->request = NULL;
    if (!values) cleave_free(request.values);
}

uint32_t cleave_group(const cleave_vertex *child) { return child->group; }

uint32_t cleave_parent_port(const cleave_vertex *child, uint32_t port) {
    vertex_slot(child, port);
    return child->parent ? child->ports[port].parent_port : port;
}

/* Children that run together share no port, so the first one tells them apart. */
uint64_t cleave_child_id(const cleave_vertex *child) {
    uint64_t id = cleave_id(child);
    return child->degree ? cleave_edge_id(child, 0)
                         : engine_edge_id(child->engine->root, id, id, 0);
}
