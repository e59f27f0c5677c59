#include "support/memory.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include "support/error.h"

static void *checked(void *memory) {
    if (memory) return memory;
    fputs("cleave: out of memory\n", stderr);
    _exit(STATUS_FAILED);
}

void *memory_zeroed(size_t count, size_t item_bytes) {
    return checked(calloc(count ? count : 1, item_bytes));
}

void *memory_resize(void *items, size_t count, size_t item_bytes) {
    return checked(reallocarray(items, count ? count : 1, item_bytes));
}

void *memory_grow(void *items, size_t *capacity, size_t count, size_t item_bytes) {
    if (count <= *capacity) return items;
    *capacity = count > 2 * *capacity ? count : 2 * *capacity;
    return memory_resize(items, *capacity, item_bytes);
}

char *memory_format(const char *format, ...) {
    char *text = NULL;
    va_list arguments;
    va_start(arguments, format);
    int length = vasprintf(&text, format, arguments);
    va_end(arguments);
    return checked(length < 0 ? NULL : text);
}
