#include "hunt/lies.h"

#include <stdlib.h>

#include "support/memory.h"

enum { MOST_LIES = 1 << 14, MOST_CONTENT_BYTES = 1 << 20 };

typedef struct lie {
    uint64_t clock;
    size_t number, offset, size;
} lie;

static bytes content_of(const lie_book *book, const lie *l) {
    return (bytes){l->size ? book->contents.data + l->offset : NULL, l->size};
}

static size_t first_from(const lie_book *book, uint64_t clock) {
    size_t low = 0;
    for (size_t high = book->count; low < high;) {
        size_t middle = (low + high) / 2;
        if (book->items[middle].clock < clock)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

void lies_learn(lie_book *book, uint64_t clock, bytes message) {
    size_t first = first_from(book, clock), end = first;
    for (; end < book->count && book->items[end].clock == clock; end++)
        if (bytes_equal(content_of(book, &book->items[end]), message)) return;
    if (end - first == MOST_LIES_AT_A_CLOCK || book->count == MOST_LIES ||
        book->contents.size + message.size > MOST_CONTENT_BYTES) {
        book->is_full = true;
        return;
    }
    book->items = memory_grow(book->items, &book->capacity, book->count + 1, sizeof(lie));
    memmove(book->items + end + 1, book->items + end, (book->count - end) * sizeof(lie));
    book->items[end] = (lie){clock, book->count++, book->contents.size, message.size};
    buffer_append(&book->contents, message.data, message.size);
}

size_t lies_find(const lie_book *book, size_t known, uint64_t clock, bytes truth,
                 bytes found[MOST_LIES_AT_A_CLOCK]) {
    size_t count = 0;
    for (size_t i = first_from(book, clock); i < book->count && book->items[i].clock == clock;
         i++) {
        bytes content = content_of(book, &book->items[i]);
        if (book->items[i].number < known && !bytes_equal(content, truth)) found[count++] = content;
    }
    return count;
}

void lies_free(lie_book *book) {
    free(book->items);
    buffer_free(&book->contents);
}
