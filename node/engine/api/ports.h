/* From a program's port number to the slot behind it. */
#pragma once

#include "engine/vertex.h"

/* Fails the vertex if it has no such port. */
static inline uint32_t vertex_slot(const cleave_vertex *v, uint32_t port) {
    if (port >= v->degree)
        cleave_fail(v, "port %u does not exist: its degree is %u", port, v->degree);
    return vertex_slot_unchecked(v, port);
}
