/* What a run needs of its hosts, for `cleave info` and for the checks before launch. */
#pragma once

#include <stdint.h>

#include "frames.h"

enum {
    LINK_END_KIB = 5, /* Rough, like PROCESS_KIB, and with the kernel's share. */
    VERTEX_KIB = 3,
};

static inline uint64_t needs_memory_kib(uint64_t processes, uint64_t link_ends, uint64_t vertices) {
    return processes * PROCESS_KIB + link_ends * LINK_END_KIB + vertices * VERTEX_KIB;
}
