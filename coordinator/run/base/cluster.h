/* Where a run's hosts come from: one local agent, agents that others start, or a launcher. */
#pragma once

#include "address.h"
#include "frames.h"
#include "key.h"

typedef struct {
    const char *listen, *hosts, *key_file, *launcher; /* As given, or NULL. */
    uint64_t join_timeout_ms, host_timeout_ms;

    /* cluster_settle derives the rest from the options above. */
    uint32_t host_count;
    address listen_address;
    key key;
} cluster_options;

/* Checks the options against each other, resolves the address and reads the key. */
bool cluster_settle(cluster_options *c, error *err);

static inline bool cluster_is_local(const cluster_options *c) { return !c->listen && !c->launcher; }
/* Whether the launcher runs once per host, and not once for all. */
bool cluster_launches_each(const cluster_options *c);

typedef struct {
    char text[MAX_NAME_BYTES];
} host_name;
/* The name at `index` in the list of --hosts. If --hosts is a count, the names are 1, 2, ... */
host_name cluster_host_name(const cluster_options *c, uint32_t index);
