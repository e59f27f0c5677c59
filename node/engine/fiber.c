/* ucontext visits each stack once, and leaves a place there from which fibers start. After that
 * long jumps switch, because they make no system call. The fortified _longjmp would refuse
 * to change stacks. */
#undef _FORTIFY_SOURCE
#include "engine/fiber.h"

#include <setjmp.h>
#include <stdlib.h>
#include <string.h>
#include <ucontext.h>

#include "engine/stacks.h"
#include "support/memory.h"

#if defined(__has_feature)
#if __has_feature(address_sanitizer)
#define SANITIZED
#endif
#endif

/* AddressSanitizer has to be told of each switch. A user's program may have it although this
 * library was built without, so its functions are weak: they are NULL where it is absent. */
#define WEAK __attribute__((weak, visibility("default")))
WEAK void __sanitizer_start_switch_fiber(void **saved, const void *bottom, size_t bytes);
WEAK void __sanitizer_finish_switch_fiber(void *saved, const void **bottom, size_t *bytes);
WEAK void __asan_unpoison_memory_region(const volatile void *start, size_t bytes);
#define ANNOTATE(call)                                                                             \
    if (__builtin_expect(__sanitizer_start_switch_fiber != NULL, 0)) call

/* The compiler's own jump is quicker and its buffer a fifth the size, where it can be relied on. */
#if defined(__x86_64__) && !defined(__SANITIZE_ADDRESS__) && !defined(SANITIZED)
typedef void *jump_target[5];
#define MARK(target) __builtin_setjmp(target)
#define JUMP(target) __builtin_longjmp(target, 1)
#else
typedef jmp_buf jump_target;
#define MARK(target) _setjmp(target)
#define JUMP(target) _longjmp(target, 1)
#endif

/* A jump changes every register. GCC does not see that when it looks into a function to learn which
 * registers its callers may keep, so it must not look. */
#if __has_attribute(noipa)
#define OPAQUE __attribute__((noipa))
#else
#define OPAQUE __attribute__((noinline))
#endif

#if defined(__CET__) && __CET__ & 2
#error "Fibers do not switch shadow stacks: build this file with -fcf-protection=none"
#endif

/* A function that holds a MARK must not hold a JUMP. */
OPAQUE static _Noreturn void jump(jump_target target) { JUMP(target); }

enum { MOST_PREFETCHED_BYTES = 1024 };

typedef struct {
    fiber_stack memory;
    char *top;       /* The end of the part that fibers use. The frame of `launch` lies above it. */
    fiber *occupant; /* The fiber whose frames are on the stack now, or NULL. */
    jump_target start;
} shared_stack;

/* Where a running fiber returns to. It lives in the frame of fiber_resume. */
typedef struct {
    jump_target place;
    fiber *running;
    const void *stack; /* For the sanitizer. */
    size_t stack_bytes;
} resumer;

static struct {
    void (*main)(fiber *f);
    stack_sharing sharing;
    shared_stack **stacks;
    size_t stack_count, stack_capacity;
    uint32_t *spares; /* Under STACKS_PRIVATE: the stacks whose fibers are gone. */
    size_t spare_count, spare_capacity;
    const fiber_family *last_family;
    resumer *current;
} all;

void fibers_configure(void (*main)(fiber *f), stack_sharing sharing) {
    all.main = main;
    all.sharing = sharing;
}

/* ---- Sharing the stacks ---- */

static void evict(shared_stack *s) {
    fiber *f = s->occupant;
    ANNOTATE(__asan_unpoison_memory_region(s->top - f->used_bytes, f->used_bytes));
    if (f->used_bytes > f->saved_capacity) {
        free(f->saved);
        f->saved_capacity = f->used_bytes;
        f->saved = memory_resize(NULL, f->saved_capacity, 1);
    }
    memcpy(f->saved, s->top - f->used_bytes, f->used_bytes);
}

static void move_in(fiber *f) {
    shared_stack *s = all.stacks[f->stack];
    if (s->occupant == f) return;
    if (s->occupant && s->occupant->resume_point) evict(s);
    s->occupant = f;
    if (f->resume_point) memcpy(s->top - f->used_bytes, f->saved, f->used_bytes);
}

static void move_family_in(fiber *f) {
    const fiber_family *family = f->family;
    for (; f; f = f->parent) move_in(f);
    if (all.sharing != STACKS_BY_FAMILY || family == all.last_family) return;
    all.last_family = family;
    for (uint32_t stack = 1; stack < family->stacks; stack++)
        if (family->members[stack]) move_in(family->members[stack]);
}

void fiber_prefetch(const fiber *f) {
    memory_prefetch(f->saved,
                    f->used_bytes < MOST_PREFETCHED_BYTES ? f->used_bytes : MOST_PREFETCHED_BYTES);
}

/* ---- Switching ---- */

/* An address below every byte of the caller's frame. */
OPAQUE static char *below_caller(void) { return __builtin_frame_address(0); }

static void run_main(void) {
    ANNOTATE(__sanitizer_finish_switch_fiber(NULL, &all.current->stack, &all.current->stack_bytes));
    all.main(all.current->running);
}

/* All the fibers of a stack share this frame, so nothing of theirs may be kept in it. */
OPAQUE static void launch(void) {
    static void (*volatile const not_inlined)(void) = run_main;
    shared_stack *s = all.stacks[all.current->running->stack];
    s->top = (char *)__builtin_frame_address(0);
    MARK(s->start);
    not_inlined();
    abort();
}

static void enter(fiber *f, shared_stack *s, void **saved) {
    static ucontext_t context;
    if (!s->top) {
        getcontext(&context);
        context.uc_stack = (stack_t){.ss_sp = s->memory.bottom, .ss_size = s->memory.bytes};
        makecontext(&context, launch, 0);
    }
    ANNOTATE(__sanitizer_start_switch_fiber(saved, s->memory.bottom, s->memory.bytes));
    if (!s->top) setcontext(&context);
    jump(f->resume_point ? *(jump_target *)f->resume_point : s->start);
}

OPAQUE void fiber_resume(fiber *f) {
    resumer here, *volatile outer = all.current;
    shared_stack *volatile s = all.stacks[f->stack];
    void *saved = NULL;
    move_family_in(f);
    here.running = f;
    all.current = &here;
    if (s->memory.guarded_in_use_only) stack_set_guard(&s->memory, true);
    if (!MARK(here.place)) enter(f, s, &saved);
    ANNOTATE(__sanitizer_finish_switch_fiber(saved, NULL, NULL));
    if (s->memory.guarded_in_use_only) stack_set_guard(&s->memory, false);
    all.current = outer;
}

fiber *fiber_running(void) { return all.current->running; }

OPAQUE void fiber_yield(void) {
    jump_target place;
    fiber *f = all.current->running;
    void *saved = NULL;
    f->resume_point = &place;
    f->used_bytes = (uint32_t)(all.stacks[f->stack]->top - below_caller());
    if (!MARK(place)) {
        ANNOTATE(
            __sanitizer_start_switch_fiber(&saved, all.current->stack, all.current->stack_bytes));
        jump(all.current->place);
    }
    ANNOTATE(
        __sanitizer_finish_switch_fiber(saved, &all.current->stack, &all.current->stack_bytes));
}

void fiber_exit(void) {
    all.current->running->resume_point = NULL;
    ANNOTATE(__sanitizer_start_switch_fiber(NULL, all.current->stack, all.current->stack_bytes));
    jump(all.current->place);
}

/* ---- Beginning and ending ---- */

/* The lowest stack, from 1, that no other of the family has. */
static uint32_t join_family(fiber *f, fiber_family *family) {
    uint32_t stack = family->first_free ? family->first_free : 1;
    while (stack < family->stacks && family->members[stack]) stack++;
    size_t stacks = family->stacks;
    family->members = memory_grow_zeroed(family->members, &stacks, stack + 1, sizeof(fiber *));
    family->stacks = (uint32_t)stacks;
    family->members[stack] = f;
    family->first_free = stack + 1;
    return stack;
}

static uint32_t choose_stack(fiber *f) {
    if (all.sharing != STACKS_PRIVATE) return f->parent ? join_family(f, f->family) : 0;
    return all.spare_count ? all.spares[--all.spare_count] : (uint32_t)all.stack_count;
}

bool fiber_create(fiber *f, fiber_family *family, fiber *parent) {
    *f = (fiber){.parent = parent, .family = family};
    f->stack = choose_stack(f);
    if (f->stack < all.stack_count) return true;
    shared_stack *s = memory_zeroed(1, sizeof *s);
    all.stacks =
        memory_grow(all.stacks, &all.stack_capacity, ++all.stack_count, sizeof(shared_stack *));
    all.stacks[f->stack] = s;
    s->memory = stack_map();
    return s->memory.bottom;
}

void fiber_destroy(fiber *f) {
    fiber_family *family = f->family;
    shared_stack *s = all.stacks[f->stack];
    if (s->occupant == f) {
        if (f->resume_point)
            ANNOTATE(__asan_unpoison_memory_region(s->top - f->used_bytes, f->used_bytes));
        s->occupant = NULL;
    }
    free(f->saved);
    if (all.sharing == STACKS_PRIVATE) {
        all.spares =
            memory_grow(all.spares, &all.spare_capacity, all.spare_count + 1, sizeof f->stack);
        all.spares[all.spare_count++] = f->stack;
    } else if (f->stack == 0) {
        free(family->members);
        *family = (fiber_family){0};
    } else {
        family->members[f->stack] = NULL;
        if (f->stack < family->first_free) family->first_free = f->stack;
    }
}
