/* The stacks that fibers run on, each with a guard below it that turns an overflow into SIGSEGV. */
#pragma once

#include <stdbool.h>
#include <stddef.h>

typedef struct {
    char *bottom; /* NULL if there was no memory. */
    size_t bytes;
    /* Linux before 6.13 spends two of a process's 65,530 mappings on each guard. So there, past
     * some thousands of stacks, a stack has its guard only while it is in use. */
    bool guarded_in_use_only;
} fiber_stack;

/* Sets the size of the stacks that are mapped from now on. The default is 256 KiB. */
void stacks_set_size(size_t bytes);
fiber_stack stack_map(void);
void stack_set_guard(const fiber_stack *s, bool guarded);
