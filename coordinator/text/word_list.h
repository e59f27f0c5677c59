/* A list of words that it owns, as for a command line. A zeroed list is empty. */
#pragma once

#include "support/buffer.h"

typedef struct {
    char **items; /* NULL follows the last. */
    size_t count;
} word_list;

/* Takes over `word`. */
void word_list_add(word_list *words, char *word);
void word_list_add_copy(word_list *words, bytes text);
void word_list_free(word_list *words);
