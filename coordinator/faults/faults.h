/* The faults of a run, as the user lists them and as they fired. */
#pragma once

#include "faults/fault.h"

typedef struct {
    fault *items;
    size_t count, capacity;
    uint32_t visible_count;
} fault_list;

/* A fault that fired: on a vertex, or on the edge from `vertex` to `other`. If both are GRAPH_NONE,
 * it was on `count` edges or on a host. */
typedef struct {
    uint64_t round;
    uint32_t fault, vertex, other;
    uint64_t count; /* How many messages or edges it hit, or 0. */
    uint32_t copy;  /* The edge's graph_copy_number. */
    uint32_t host;  /* For AIM_HOSTS: its index in the record's placement. */
} fault_event;

bool faults_add(fault_list *list, bytes text, const graph *g, error *err);
/* A file has a SPEC on each line. A # at the start of a line or after white space begins a comment,
 * unless it is part of a label. */
bool faults_add_file(fault_list *list, const char *path, const graph *g, error *err);
bool faults_have(const fault_list *list, const char *kind);
bool faults_are_visible(const fault_list *list);
void faults_free(fault_list *list);

/* By vertex, the hops to the nearest visible fault, or GRAPH_NONE. The caller frees the array. */
uint32_t *faults_distances(const fault_list *list, const fault_event *events, size_t count,
                           const graph *g);
