/* Labels in result files. A control character is written as \xHH, so that no label can move a
 * cursor or break a line, and so is a backslash that would read as such an escape. */
#pragma once

#include <stdio.h>

#include "text/text.h"

/* `replacements` is NULL, or pairs of a character and what to write for it, ended by NULL. */
void escape_write(FILE *out, const char *text, const char *const *replacements);
/* Replaces the contents of `plain` with `text` without those escapes. */
void escape_undo(bytes text, buffer *plain);
/* Whether the text holds a control character, or an escape that escape_write could have made. Any
 * other text, such as C:\x64, can be told from an escaped one. */
bool escape_is_needed(bytes text);
