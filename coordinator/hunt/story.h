/* What a hunt tells at its end: a summary in plain lines, and a report in JSON. */
#pragma once

#include <jansson.h>

#include "hunt/allowed.h"
#include "hunt/tester.h"

typedef struct {
    const case_space *space;
    const allowed_faults *allowed;
    const progress *progress;
    bool checks_results;
    size_t graphs_left_out;

    const trial *found; /* NULL if no run failed. The other fields are about that run. */
    bool is_shrunk;
    bool was_run_again, repeats, was_packed;
    error cause;
    word_list replay; /* The arguments of the command that runs it. */
} story;

void story_tell(FILE *out, const story *s);
json_t *story_report(const story *s);
/* The SPEC of each fault. A run that has none, but whose vertices are told of faults, gets one that
 * never does. */
word_list story_specs(const trial *t);
