/* How an executable tells the agent and its vertex processes which programs it holds. */
#pragma once

#include "cleave.h"
#include "engine/fiber.h"
#include "support/error.h"

typedef struct {
    /* Gives the built-in program with this name, such as "split/deterministic", or NULL. The
     * executable of a user's program has no such function. */
    cleave_program *(*find_built_in)(const char *name);
    cleave_program *own; /* The user's program, whose name is empty. */
    stack_sharing sharing;
    /* The file of the user's program, then the modules that it has loaded, then NULL. */
    const char *const *files;
} program_set;

/* Gives the program with this name, or NULL and the reason why this host cannot or may not run it.
 */
cleave_program *program_find(const program_set *programs, const char *name, bool allows_exec,
                             error *err);
