/* Compares, reads and spells the values of an answer. */
#pragma once

#include "graph/graph.h"
#include "output_value.h"
#include "support/number.h"
#include "text/text.h"

#define ANSWER_UNDECIDED UINT64_MAX

static inline bool value_is_decided(output_value value) { return value.word != ANSWER_UNDECIDED; }

/* The value must not be a text. */
long double value_number(output_value value);

/* Numbers come first, by size, so that 2 equals 2.0. Then comes text, and then no value. */
int value_compare(output_value a, output_value b);

/* A number if the text is one, and else the text itself, which is not copied. */
output_value value_parse(const char *text);

/* The vertex's input, as value_parse reads it. It is undecided if the vertex has none. */
output_value value_of_input(const graph *g, uint32_t vertex);
/* The same as text, or NULL. */
const char *value_input_text(const graph *g, uint32_t vertex);

/* A weight or a sum of weights, as an integer if it is one. */
output_value value_from_weight(double weight);

/* The value's own text, or its digits in `room`. Empty if it is undecided. */
const char *value_spell(output_value value, number_text *room);
/* The same for a message, in which text has quotes. */
quoted value_name(output_value value);
