/* A case is all that decides a run but its faults: a graph, a seed, the IDs and the inputs. */
#pragma once

#include "run/plan/inputs.h"
#include "text/seeds.h"
#include "text/word_list.h"

typedef struct {
    graph graph;
    task task; /* Settled for this graph. */
    id_choice ids;
    const char *path;
    int operand;     /* The place of its file among the graphs of the command, from 0. */
    uint32_t number; /* For --graph, or 0. */
} hunt_graph;

typedef struct {
    hunt_graph *graphs; /* The smallest come first. Each has a vertex. */
    size_t graph_count, graph_capacity;
    word_list inputs; /* The values of --inputs. Without any, a graph keeps its own inputs. */
    bool all_ids;
    seed_list seeds;
    run_options options;
} case_space;

typedef struct {
    const case_space *space;
    size_t graph_index, seed_range;
    uint64_t seed;
    uint32_t *choices, *ids; /* By vertex: the index of its input, and its ID under --ids all. */
} case_key;

/* Many trials share a case, and the last to release it frees it. */
typedef struct {
    case_key key;
    const hunt_graph *origin;
    graph graph; /* The origin's, with the inputs of this case. */
    task task;
    plan plan;
    run_inputs given;
    uint32_t *index_of, *slot_of; /* In the engine: by vertex, and by direction of an edge. */
    buffer setup;                 /* The first two fields of a trial. */
    size_t holders;
} hunt_case;

/* These counts may be far beyond 2^64. */
double cases_count_seeds(const case_space *space);
double cases_count(const case_space *space);

/* The key has to be freed. case_key_advance gives false after the last. */
case_key case_key_first(const case_space *space);
bool case_key_advance(case_key *which);
case_key case_key_draw(const case_space *space, random_stream *random);
void case_key_free(case_key *which);

/* `lossy` is what the vertices are told of faults. */
hunt_case *case_open(const case_key *which, bool lossy);
hunt_case *case_hold(hunt_case *c);
/* Accepts NULL. */
void case_release(hunt_case *c);

/* The direction of the edge on which a slot of the engine sends. */
uint32_t case_direction(const hunt_case *c, uint32_t slot);

void case_space_free(case_space *space);
