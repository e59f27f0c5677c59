/* Fibers: functions with a stack of their own that can stop and be resumed. A fiber yields to
 * whoever resumed it, which may be another fiber. */
#pragma once

enum { FIBER_STACK_BYTES = 256 << 10 };

typedef struct fiber fiber;

/* `entry` must not return; it ends with fiber_exit. Gives NULL if there is no memory for a
 * stack. */
fiber *fiber_create(void (*entry)(void *), void *argument);
void fiber_resume(fiber *f);
/* Asks the processor for what the fiber will touch first, shortly before it is resumed. */
void fiber_prefetch(const fiber *f);
void fiber_yield(void);
_Noreturn void fiber_exit(void);
/* Keeps the stack for the next fiber. */
void fiber_destroy(fiber *f);
