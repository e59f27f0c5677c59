/* What a person reads at the end of a command. */
#pragma once

#include <stdio.h>

#include "report/outcome.h"

/* Prints what the reader of the graph file assumed or left out. */
void summary_notes(FILE *out, const graph *g, bool only_warnings);
void summary_verdict(FILE *out, const task *t, const verdict *v);
void summary_run(FILE *out, const outcome *o);
