/* --ask, by which the Python package lets a function judge each outcome of a hunt.
 *
 * A question is a line of JSON on standard output. `question` is the place of the graph's file in
 * the command, from 0. `result` is as in a file, and `inputs` has the text of each vertex's input
 * by label. `report` has those fields of a run's report on which equal outcomes agree.
 *
 * The answer is a line on standard input: null, or the objection as a string of JSON. */
#pragma once

#include <jansson.h>

#include "hunt/cases.h"
#include "report/outcome.h"

/* Adds the verdict to an outcome that the verifiers have judged. */
bool question_ask(const hunt_case *c, outcome *o, error *err);
/* The text of each vertex's input, by label. */
json_t *question_inputs(const graph *g);
