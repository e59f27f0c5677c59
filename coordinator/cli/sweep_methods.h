/* The methods of a sweep: a task for each name in --method. */
#pragma once

#include "cli/request.h"

typedef struct {
    task *tasks;
    size_t count;
} sweep_methods;

/* Stands in for experiment_prepare. Each task gets the --set keys that its method knows, and a key
 * that none knows is an error. The caller frees `tasks`, even after a failure. */
bool sweep_methods_prepare(request *r, sweep_methods *methods, error *err);
