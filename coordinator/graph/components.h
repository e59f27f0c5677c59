/* Disjoint sets of vertices, as a forest of parents. A root is its own parent. */
#pragma once

#include <stdint.h>

static inline uint32_t component_root(uint32_t *parent, uint32_t v) {
    while (parent[v] != v) v = parent[v] = parent[parent[v]];
    return v;
}
