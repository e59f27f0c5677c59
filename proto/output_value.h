/* A value that a program outputs for a vertex or an edge.
 *
 * Most are whole numbers, so values are stored as an array of words. Notes beside the array say
 * which words mean something else. */
#pragma once

#include <stdint.h>

typedef enum {
    VALUE_WHOLE,    /* The word itself. 2^64 - 1 means that there is no value. */
    VALUE_NEGATIVE, /* The word is the magnitude. */
    VALUE_REAL,     /* The word has the bits of a double, which is not NaN. */
    VALUE_TEXT,     /* The word is 0, or TEXT_IS_LITERAL. */
    VALUE_LABEL,    /* The word is an ID. The coordinator makes text of it. */
} output_kind;

/* The text spells a collection of Python, such as the tuple (1, 2). */
enum { TEXT_IS_LITERAL = 1 };

typedef struct {
    output_kind kind;
    uint64_t word;
    const char *text; /* NULL unless the kind is VALUE_TEXT. */
} output_value;

/* Zeroed notes say that every value is whole. Each array is made when it is first needed. */
typedef struct {
    uint8_t *kinds;
    char **texts;
    uint32_t count;
} output_notes;

/* Notes the kind of entry `index` of `count`, and copies its text. The caller stores the word. */
void output_notes_set(output_notes *notes, uint32_t count, uint32_t index, output_value value);
void output_notes_free(output_notes *notes);

static inline output_value output_notes_get(const output_notes *notes, uint32_t index,
                                            uint64_t word) {
    output_kind kind = notes->kinds ? notes->kinds[index] : VALUE_WHOLE;
    return (output_value){kind, word, kind == VALUE_TEXT ? notes->texts[index] : 0};
}
