/* Faults as the user describes them, and as they fired. docs/experiments.md has the syntax. */
#pragma once

#include "frames.h"
#include "graph/graph.h"
#include "support/error.h"
#include "support/random.h"

typedef enum { AIM_VERTICES, AIM_EDGES, AIM_SIDE, AIM_HOSTS } fault_aim;

/* What `p` is the chance of, and how long a fault lasts. */
typedef enum {
    EACH_ROUND,   /* In each round, it strikes each target with chance p. */
    PERMANENT,    /* It strikes each target once with chance p, and the effect lasts. */
    EACH_MESSAGE, /* From its first round on, it hits each message with chance p. */
} fault_timing;

/* What the coordinator does at the start of a round; see run/rounds/strikes.c. */
typedef enum {
    ACTION_NONE,
    ACTION_KILL,
    ACTION_PAUSE,
    ACTION_RESET,
    ACTION_PARTITION,
    ACTION_LOSE,
    ACTION_CUT,
    ACTION_CRASH,
} fault_action;

typedef struct {
    const char *name;
    const char *keys; /* The keys of its SPEC, beside those for the target and the time. */
    fault_aim aim;
    fault_timing timing;
    fault_action action;
    message_effect effect; /* What it does to the messages on its edges. */
    bool visible;          /* Whether the algorithm can notice it. If not, it is masked. */
} fault_kind;

typedef struct fault {
    const fault_kind *kind;
    char *text, *host;     /* The host may be NULL. */
    uint32_t vertex, edge; /* As named, or GRAPH_NONE. Of parallel edges, `edge` is the first. */
    uint64_t copy;         /* Which of the parallel edges, from 1, or 0 for all. */
    uint64_t count;        /* How many targets to draw at random, or 0 for all. */
    uint64_t p_e9, first_round, last_round, most_hits;
    uint64_t ms, jitter_ms, times;
    /* The number of its random stream. Visible and masked faults are numbered apart, so that adding
     * a masked fault does not change what a visible one hits. */
    uint32_t stream;

    random_stream random; /* This and the targets are set once the run has its hosts. */
    uint32_t *targets;    /* Ascending. */
    size_t target_count;
} fault;

typedef struct {
    fault *items;
    size_t count;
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

/* Chooses the fault's targets. `on_host` tells, by vertex, which lie on the fault's host. */
void fault_aim_at(fault *f, const graph *g, const bool *on_host);
/* Chooses the targets for AIM_HOSTS. `named` is the index of the fault's host, if it has one. */
void fault_aim_at_hosts(fault *f, uint32_t host_count, uint32_t named);
/* Copies each of the fault's targets to `chosen` with probability p, and returns their number. */
size_t fault_draw(fault *f, uint32_t *chosen);
bool fault_targets(const fault *f, uint32_t target);

/* By vertex, the hops to the nearest visible fault, or GRAPH_NONE. The caller frees the array. */
uint32_t *faults_distances(const fault_list *list, const fault_event *events, size_t count,
                           const graph *g);
