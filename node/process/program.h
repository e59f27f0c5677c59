/* How an executable tells the agent and its vertex processes which programs it holds. */
#pragma once

#include "cleave.h"
#include "vertex/fiber.h"

typedef struct {
    /* Gives the built-in program with this name, such as "split/deterministic", or NULL. The
     * executable of a user's program has no such function. */
    cleave_program *(*find_built_in)(const char *name);
    cleave_program *own; /* The user's program, whose name is empty. */
    stack_sharing sharing;
} program_set;

static inline cleave_program *program_find(const program_set *programs, const char *name) {
    if (!*name) return programs->own;
    return programs->find_built_in ? programs->find_built_in(name) : NULL;
}
