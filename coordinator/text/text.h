/* Pieces of UTF-8 text, as views that need no final NUL. */
#pragma once

#include <stdbool.h>

#include "support/utf8.h"

static inline bool text_is_space(uint8_t c) { return c == ' ' || (c >= '\t' && c <= '\r'); }

/* Whether the text holds one of these ASCII characters. */
static inline bool text_holds_any(bytes text, const char *characters) {
    while (*characters && !memchr(text.data, *characters, text.size)) characters++;
    return *characters;
}

/* It takes no-break spaces off too. */
bytes text_trim(bytes text);
/* These four ignore the case of ASCII letters. */
bool text_is(bytes text, const char *word);
bool text_starts(bytes text, const char *prefix);
bool text_ends(bytes text, const char *suffix);
bool text_is_among(bytes text, const char *words_between_spaces);

/* Gives "csv" for both a.csv and a.csv.gz, and empty text for a path without an extension. */
bytes text_extension(const char *path);

/* Removes the next run of characters that are not white space from `*rest`. Empty at the end. */
bytes text_next_word(bytes *rest);
size_t text_word_count(bytes text);
/* Like text_next_word, with other characters in place of white space. */
bytes text_next_piece(bytes *rest, const char *separators);
/* Removes everything up to and including the next `separator`, and gives what came before it. */
bytes text_next_field(bytes *rest, char separator);

/* Decimal digits and nothing else. */
bool text_to_number(bytes text, uint64_t *value);

/* Digits with an optional minus, and any number as people write one, with a point or a comma. */
bool text_is_integer(bytes text);
bool text_is_numeric(bytes text);
bool text_is_zero(bytes text);
/* Whether the text is numeric but has several points, as 10.0.0.1 has. */
bool text_is_address(bytes text);

/* Appends a code point as UTF-8, unless it is 0 or no character. */
bool text_append_character(buffer *out, uint64_t code);

/* 16064 as "16064" and as "16,064". */
quoted text_number(uint64_t number);
quoted text_count(uint64_t count);
