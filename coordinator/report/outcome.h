/* All that is known at the end of a run, whether or not it succeeded. */
#pragma once

#include "catalog/catalog.h"
#include "faults/faulty.h"
#include "run/run.h"

typedef struct {
    const graph *graph;
    const task *task;
    const fault_list *faults;
    run_record record;
    answer answer; /* This and the verdict are empty unless the run finished. */
    verdict verdict;
    answer beside;   /* The values beside the answer; see answer_beside. */
    uint32_t *hops;  /* By vertex, the hops to the nearest visible fault. NULL if there is none. */
    uint8_t *faulty; /* See faulty_find. */
    int status;
    error failure; /* Why the status is not 0. */
    double total_seconds;
} outcome;
