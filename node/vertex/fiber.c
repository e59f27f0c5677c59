#include "vertex/fiber.h"

#include <stdbool.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <ucontext.h>
#include <unistd.h>

#if defined(__has_feature)
#if __has_feature(address_sanitizer)
#define SANITIZED
#endif
#endif
#if defined(__SANITIZE_ADDRESS__) || defined(SANITIZED)
#include <sanitizer/asan_interface.h>
#define ANNOTATE(call) call
#else
#define ANNOTATE(call)
#define switch_context swapcontext
#endif

enum {
    GUARD_INSTALL = 102, /* MADV_GUARD_INSTALL, from Linux 6.13: a guard that costs no mapping */
    MAX_MAPPED_GUARDS = 16384 /* Each takes two of the 65,530 mappings that a process may have. */
};

/* Sits at the top of its own stack, so that a shallow fiber touches one page. */
struct fiber {
    ucontext_t context;
    void (*entry)(void *);
    void *argument;
    char *stack;
    fiber *next_spare;
};

/* Where a running fiber returns to. It lives in the frame of fiber_resume. */
typedef struct {
    ucontext_t context;
    fiber *running;
    const void *stack; /* For the sanitizer. */
    size_t stack_bytes;
} resumer;

static resumer *current;
static fiber *spare;
static size_t mapped_guards;

#ifndef switch_context
/* The sanitizer's swapcontext prints a warning in every process. This pair is equivalent. */
static void switch_context(ucontext_t *from, const ucontext_t *to) {
    volatile bool resumed = false;
    getcontext(from);
    if (resumed) return;
    resumed = true;
    setcontext(to);
}
#endif

static fiber *map_stack(void) {
    size_t guard_bytes = (size_t)getpagesize(), size = guard_bytes + FIBER_STACK_BYTES;
    char *base = mmap(NULL, size, PROT_READ | PROT_WRITE,
                      MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE | MAP_STACK, -1, 0);
    if (base == MAP_FAILED) return NULL;
    madvise(base, size, MADV_NOHUGEPAGE);
    if (madvise(base, guard_bytes, GUARD_INSTALL) != 0 && mapped_guards++ < MAX_MAPPED_GUARDS)
        mprotect(base, guard_bytes, PROT_NONE);
    fiber *f = (fiber *)(void *)(base + size) - 1;
    f->stack = base + guard_bytes;
    return f;
}

static size_t stack_bytes(const fiber *f) { return (size_t)((const char *)f - f->stack) & ~15UL; }

static void start(void) {
    ANNOTATE(__sanitizer_finish_switch_fiber(NULL, &current->stack, &current->stack_bytes));
    current->running->entry(current->running->argument);
    abort();
}

static void prepare_context(fiber *f) {
    getcontext(&f->context);
    f->context.uc_stack = (stack_t){.ss_sp = f->stack, .ss_size = stack_bytes(f)};
    f->context.uc_link = NULL;
    makecontext(&f->context, start, 0);
}

fiber *fiber_create(void (*entry)(void *), void *argument) {
    fiber *f = spare ? spare : map_stack();
    if (!f) return NULL;
    spare = f->next_spare;
    f->entry = entry;
    f->argument = argument;
    prepare_context(f);
    return f;
}

void fiber_resume(fiber *f) {
    resumer here, *outer = current;
    here.running = f;
    current = &here;
    ANNOTATE(void *saved = NULL);
    ANNOTATE(__sanitizer_start_switch_fiber(&saved, f->stack, stack_bytes(f)));
    switch_context(&current->context, &f->context);
    ANNOTATE(__sanitizer_finish_switch_fiber(saved, NULL, NULL));
    current = outer;
}

void fiber_yield(void) {
    ANNOTATE(void *saved = NULL);
    ANNOTATE(__sanitizer_start_switch_fiber(&saved, current->stack, current->stack_bytes));
    switch_context(&current->running->context, &current->context);
    ANNOTATE(__sanitizer_finish_switch_fiber(saved, &current->stack, &current->stack_bytes));
}

void fiber_exit(void) {
    ANNOTATE(__sanitizer_start_switch_fiber(NULL, current->stack, current->stack_bytes));
    setcontext(&current->context);
    abort();
}

void fiber_destroy(fiber *f) {
    ANNOTATE(__asan_unpoison_memory_region(f->stack, stack_bytes(f)));
    f->next_spare = spare;
    spare = f;
}
