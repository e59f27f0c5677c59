/* Weights, for the readers of all formats. A reader adds an edge and then passes the text of its
 * weight, with or without --weights. */
#pragma once

#include "graph/formats/reading.h"

/* Weighs the edges that have been added since the last call. Empty text is a missing weight. */
bool weights_take(const reading *r, bytes text);

/* The same for a format in which an edge has one number at most, which goes by "weight" or 3. */
bool weights_take_only(const reading *r, bytes text);

/* For a format that names its attributes or columns: whether this is the one of --weights. Without
 * that option, a name such as "weight" or "cost" gets the note that weights go unused. */
bool weights_are_called(const reading *r, bytes name);

/* The text of the weight among attributes as networkx writes them, such as {'weight': 1.5, 'kind':
 * 'road'}. Empty if they have none. */
bytes weights_find_attribute(const reading *r, bytes attributes);

/* Notes, once, that `--weights column` would read something. */
void weights_note_unused(const reading *r, bytes column);

/* After builder_finish: fails if the weights of repeats could not be merged. */
bool weights_check_merges(const reading *r);
