/* Gives the processes to the hosts: in shares as equal as their limits allow, and with few links
 * between hosts. Each share is a region that grows by the process that cuts the fewest links. */
#pragma once

#include "run/plan/limits.h"

#define NO_HOST UINT32_MAX

typedef struct {
    uint32_t *host_of; /* By process. */
    uint32_t *order;   /* The processes in the order of placing, which is the order of starting. */
    uint32_t placed;
} placement;

/* The hosts must have room, which limits_check_total tells. */
placement placement_make(const run_inputs *given, host_offers hosts);
void placement_free(placement *where);

/* Moves each process of a lost host to the host that has the fewest and has room for it. `host_of`
 * is by process. If some process fits nowhere, the error says why, and `host_of` is of no use. */
bool placement_replace_lost(const run_inputs *given, host_offers hosts, uint32_t *host_of,
                            error *err);
