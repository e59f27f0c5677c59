/* ucontext starts a fiber. After that _setjmp and _longjmp switch, because swapcontext makes a
 * system call each time. The fortified _longjmp would refuse to change stacks. */
#undef _FORTIFY_SOURCE
#include "vertex/fiber.h"

#include <setjmp.h>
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
#endif

enum {
    GUARD_INSTALL = 102, /* MADV_GUARD_INSTALL, from Linux 6.13: a guard that costs no mapping */
    MAX_MAPPED_GUARDS = 16384, /* Each takes two of the 65,530 mappings that a process may have. */
    CACHE_LINE_BYTES = 64,
    HOT_BYTES = 768, /* At the top of the stack of a typical vertex. */
};

/* Sits at the top of its own stack, so that a shallow fiber touches one page. */
struct fiber {
    jmp_buf place;
    void (*entry)(void *); /* NULL once it has started. */
    void *argument;
    char *stack;
    fiber *next_spare;
};

/* Where a running fiber returns to. It lives in the frame of fiber_resume. */
typedef struct {
    jmp_buf place;
    fiber *running;
    const void *stack; /* For the sanitizer. */
    size_t stack_bytes;
} resumer;

static resumer *current;
static fiber *spare;
static size_t mapped_guards;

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
    void (*entry)(void *) = current->running->entry;
    current->running->entry = NULL;
    entry(current->running->argument);
    abort();
}

fiber *fiber_create(void (*entry)(void *), void *argument) {
    fiber *f = spare ? spare : map_stack();
    if (!f) return NULL;
    spare = f->next_spare;
    f->entry = entry;
    f->argument = argument;
    return f;
}

static void enter(fiber *f, void **saved) {
    static ucontext_t context;
    (void)saved;
    if (f->entry) {
        getcontext(&context);
        context.uc_stack = (stack_t){.ss_sp = f->stack, .ss_size = stack_bytes(f)};
        makecontext(&context, start, 0);
    }
    ANNOTATE(__sanitizer_start_switch_fiber(saved, f->stack, stack_bytes(f)));
    if (f->entry) setcontext(&context);
    _longjmp(f->place, 1);
}

void fiber_resume(fiber *f) {
    resumer here, *volatile outer = current;
    void *saved = NULL;
    here.running = f;
    current = &here;
    if (!_setjmp(here.place)) enter(f, &saved);
    ANNOTATE(__sanitizer_finish_switch_fiber(saved, NULL, NULL));
    current = outer;
}

void fiber_prefetch(const fiber *f) {
    for (const char *at = (const char *)(f + 1) - HOT_BYTES; at < (const char *)(f + 1);
         at += CACHE_LINE_BYTES)
        __builtin_prefetch(at);
}

void fiber_yield(void) {
    ANNOTATE(void *saved = NULL);
    if (!_setjmp(current->running->place)) {
        ANNOTATE(__sanitizer_start_switch_fiber(&saved, current->stack, current->stack_bytes));
        _longjmp(current->place, 1);
    }
    ANNOTATE(__sanitizer_finish_switch_fiber(saved, &current->stack, &current->stack_bytes));
}

void fiber_exit(void) {
    ANNOTATE(__sanitizer_start_switch_fiber(NULL, current->stack, current->stack_bytes));
    _longjmp(current->place, 1);
}

void fiber_destroy(fiber *f) {
    ANNOTATE(__asan_unpoison_memory_region(f->stack, stack_bytes(f)));
    f->next_spare = spare;
    spare = f;
}
