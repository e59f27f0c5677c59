/* The entry point of a built-in method, which fills `values`: an entry per port. Each has a row in
 * proto/method_list.h, and needs a declaration here only if another algorithm calls it. */
#pragma once

#include "cleave.h"
#include "common/halting.h"

typedef void method(cleave_vertex *v, halting halt, uint64_t *values);

method low_outdegree_flow;
