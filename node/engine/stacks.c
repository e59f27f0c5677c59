#include "engine/stacks.h"

#include <sys/mman.h>

enum {
    GUARD_BYTES = 64 << 10,
    GUARD_INSTALL = 102, /* MADV_GUARD_INSTALL, from Linux 6.13: a guard that costs no mapping. */
    MOST_MAPPED_GUARDS = 16384,
};

static size_t stack_bytes = 256 << 10;

void stacks_set_size(size_t bytes) { stack_bytes = bytes; }

void stack_set_guard(const fiber_stack *s, bool guarded) {
    mprotect(s->bottom - GUARD_BYTES, GUARD_BYTES, guarded ? PROT_NONE : PROT_READ | PROT_WRITE);
}

fiber_stack stack_map(void) {
    static size_t mapped_guards;
    char *base = mmap(NULL, GUARD_BYTES + stack_bytes, PROT_READ | PROT_WRITE,
                      MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE | MAP_STACK, -1, 0);
    if (base == MAP_FAILED) return (fiber_stack){0};
    fiber_stack s = {base + GUARD_BYTES, stack_bytes};
    madvise(base, GUARD_BYTES + stack_bytes, MADV_NOHUGEPAGE);
    if (madvise(base, GUARD_BYTES, GUARD_INSTALL) == 0) return s;
    s.guarded_in_use_only = mapped_guards++ >= MOST_MAPPED_GUARDS;
    if (!s.guarded_in_use_only) stack_set_guard(&s, true);
    return s;
}
