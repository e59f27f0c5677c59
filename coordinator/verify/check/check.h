/* --check COMMAND: the user's own verifier. It reads the graph and the answer as one JSON object,
 * prints a line for each thing that is wrong, and exits with 0 or 1. See docs/programs.md. */
#pragma once

#include "verify/rows.h"
#include "verify/task.h"
#include "verify/verdict.h"

/* Adds the command's findings to the verdict. Fails if the command gave no verdict. */
bool check_result(const task *t, result_table result, verdict *v, uint64_t timeout_ms, error *err);
