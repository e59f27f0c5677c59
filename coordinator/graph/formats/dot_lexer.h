/* The tokens of Graphviz's DOT language. */
#pragma once

#include "text/source.h"

/* Any other token is its one character. */
enum { DOT_END = 0, DOT_WORD = 256, DOT_STRING, DOT_EDGE };

typedef struct {
    source *in;
    int kind;    /* A string or a comment that is not closed gives DOT_END. */
    buffer text; /* The word or the string, without quotes and escapes. */
} dot_lexer;

void dot_advance(dot_lexer *l);
