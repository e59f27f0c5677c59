/* Walks through JSON in place. Unlike a tree from jansson, that takes no memory, keeps the line of
 * each value and the digits of each number, and allows the NaN and Infinity that Python writes.
 *
 * An error is sticky: it is set in the source, and every later call returns false. */
#pragma once

#include "text/source.h"

typedef struct {
    source *in;
    bool failed;
    bool at_first; /* A list or an object has just been entered, so no comma is due. */
} json_cursor;

/* The first character of the next value, or 0 at the end. */
uint8_t json_peek(json_cursor *j);
/* Enters a list or an object: `bracket` is '[' or '{'. */
bool json_enter(json_cursor *j, char bracket);
/* These move to the next value, or leave the list or the object and return false. */
bool json_next_item(json_cursor *j);
bool json_next_member(json_cursor *j, bytes *key);
/* Passes over a value, and gives it as it is written. */
bool json_take(json_cursor *j, bytes *value);
/* The text of a value from json_take: a string without quotes and escapes, and a list as the tuple
 * (0, 1). It is valid until `room` is used again. */
bytes json_spell(bytes value, buffer *room);
