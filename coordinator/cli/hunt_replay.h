/* Runs a case of a hunt as `cleave run` would, from the very words that the user is told. */
#pragma once

#include "cli/request.h"
#include "hunt/trial.h"
#include "report/outcome.h"

/* The arguments of the command that runs this case, without faults. */
word_list replay_words(const request *hunt, const hunt_case *c);
/* Appends an option, and takes over its value. */
void replay_add(word_list *words, const char *option, char *value);

typedef struct {
    word_list words;
    char **argv; /* The same words, in the order that the parser leaves them in. */
    request request;
    outcome outcome;
} replay;

/* Parses a copy of the words. The caller may then adjust the request's `run`. `p` has to be closed
 * even on failure. */
bool replay_open(replay *p, const request *hunt, const hunt_case *c, const word_list *words,
                 error *err);
void replay_run(replay *p);
void replay_close(replay *p);
