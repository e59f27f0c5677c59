/* Functions that can stop in the middle and go on later.
 *
 * The fibers of one vertex, its children and its guests are a family. Each has a stack of its own,
 * but all families share the same few stacks. When a fiber needs a stack that another family's is
 * on, the used part of that is copied out, and later back to the same addresses. That part is
 * usually some hundred bytes, so a million vertices cost no mappings, page faults or system calls.
 * With one vertex in a process, or with STACKS_PRIVATE, nothing is ever copied. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

/* A zeroed family is empty. */
typedef struct {
    struct fiber **members; /* The family's fiber on each stack from 1, or NULL. */
    uint32_t stacks, first_free;
} fiber_family;

typedef struct fiber {
    struct fiber *parent; /* The fiber whose stack this one may point into, or NULL. */
    fiber_family *family;
    void *resume_point; /* The jump target at which it resumes, or NULL before it starts. */
    char *saved;        /* The copy of its stack. */
    uint32_t used_bytes, saved_capacity;
    uint32_t stack;
} fiber;

/* Who may point into the stack of a waiting fiber, which decides what has to stay in place. */
typedef enum {
    STACKS_PRIVATE,   /* Anyone, such as a thread. No stack is shared, at a page or more a fiber. */
    STACKS_BY_FAMILY, /* Any fiber of its family, so they are all copied back together. */
    STACKS_BY_ANCESTRY, /* Only its descendants, so a fiber needs only its ancestors. */
} stack_sharing;

/* Every fiber runs `main`, which must end with fiber_exit. */
void fibers_configure(void (*main)(fiber *f), stack_sharing sharing);

/* The first of a family has no parent. A fiber must not move. Gives false if there is no memory for
 * a stack. */
bool fiber_create(fiber *f, fiber_family *family, fiber *parent);
void fiber_resume(fiber *f);
/* Asks the processor for the copy of its stack, shortly before it is resumed. */
void fiber_prefetch(const fiber *f);
/* The fiber that runs at this moment. */
fiber *fiber_running(void);
void fiber_yield(void);
_Noreturn void fiber_exit(void);
/* Frees a fiber that has exited, or that waits and is not to go on. The first of a family goes
 * last. */
void fiber_destroy(fiber *f);
