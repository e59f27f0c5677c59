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

/* Fills in the answer, the verdict and the failure of a run that finished, and gives its status.
 * That is STATUS_FAILED only if --check gave no verdict. */
int outcome_judge(outcome *o, uint64_t check_timeout_ms);
void outcome_free(outcome *o);
