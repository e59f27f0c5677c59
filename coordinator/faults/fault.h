/* One fault, as its SPEC describes it. docs/experiments.md has the syntax. */
#pragma once

#include "frames.h"
#include "graph/graph.h"
#include "support/error.h"
#include "support/random.h"

#define FAULT_LAST_CLOCK ((uint64_t)INT64_MAX)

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
    ACTION_REBOOT,
    ACTION_FORGE,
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
    char *text, *host; /* The host may be NULL. */
    bool has_fired;
    uint32_t vertex, edge; /* As named, or GRAPH_NONE. Of parallel edges, `edge` is the first. */
    uint64_t copy;         /* Which of the parallel edges, from 1, or 0 for all. */
    uint64_t count;        /* How many targets to draw at random, or 0 for all. */
    uint32_t from, to;     /* The only sender and receiver that it concerns, or GRAPH_NONE. */
    bool by_clock; /* Its times come from `at`. If not, they count executed rounds from 1. */
    uint64_t first_time, last_time;
    uint64_t p_e9, most_hits, times;
    uint64_t delay, jitter_ms; /* The delay counts rounds for `late`, and else ms. */
    bool overtake;
    bool takes_last_step; /* A crash comes in the middle of a step, by `reach` or `partial`. */
    uint64_t partial_e9;
    uint32_t *listed; /* The vertices of `reach` or of `side`, ascending. */
    size_t listed_count;
    buffer forgery;
    bool silences; /* The forgery is that no message comes. */
    /* The number of its random stream. Visible and masked faults are numbered apart, so that adding
     * a masked fault does not change what a visible one hits. */
    uint32_t stream;

    uint64_t seed;         /* This and the targets are set once the run has its hosts. */
    random_stream *random; /* Exact faults draw nothing, so it is opened on first use. */
    uint32_t *targets;     /* Ascending. */
    size_t target_count;
} fault;

/* The caller has to free `f` even on failure. */
bool fault_parse(fault *f, bytes text, const graph *g, error *err);
void fault_free(fault *f);
random_stream *fault_random(fault *f);
/* How many targets its chance spares before the next that it strikes. */
uint64_t fault_spared(fault *f);
bool fault_lists(const fault *f, uint32_t vertex);
