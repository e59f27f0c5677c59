/* The parser of command lines. A table of options gives both the parsing and the help. */
#pragma once

#include <stddef.h>
#include <stdio.h>

#include "support/error.h"

/* `take` fills an option's field, and tells whether the text was right. */
typedef struct {
    bool (*take)(char *text, void *field);
    const char *expected; /* For the error, as in "--seed takes a whole number". */
} option_kind;

extern const option_kind OPTION_TEXT, OPTION_FLAG;

typedef struct {
    const char *name, *placeholder; /* A flag has no placeholder. */
    unsigned commands;              /* A bit for each command that takes it. */
    const option_kind *kind;
    size_t offset;     /* Of its field in the parser's target. */
    const char *help;  /* NULL hides the option. */
    bool has_variable; /* CLEAVE_KEY_FILE can stand for --key-file, and so on. */
} option;

typedef struct {
    const option *table; /* A NULL name ends it. */
    unsigned command;
    bool takes_prefixes; /* --key is enough for --key-file. */
    /* If it is not NULL, it is told of each option among the words. A flag has no value. */
    void (*note)(void *target, const option *o, const char *value);
} option_set;

/* Fills `target` from the variables and then from `words`, which end with NULL. Moves the operands
 * to the front of `words`, and counts them. */
bool options_parse(option_set set, void *target, char **words, int *operand_count, error *err);
void options_print(option_set set, FILE *out);

/* The value of CLEAVE_KEY_FILE for "--key-file", and so on. NULL if it is unset or empty. */
char *options_variable(const char *name);
