#include "text/word_list.h"

#include <stdlib.h>

#include "support/memory.h"

void word_list_add(word_list *words, char *word) {
    words->items = memory_resize(words->items, words->count + 2, sizeof *words->items);
    words->items[words->count++] = word;
    words->items[words->count] = NULL;
}

void word_list_add_copy(word_list *words, bytes text) {
    word_list_add(words, memory_format("%.*s", (int)text.size, text.data));
}

void word_list_free(word_list *words) {
    for (size_t i = 0; i < words->count; i++) free(words->items[i]);
    free(words->items);
}
