/* The choice of --ids: which ID each vertex gets. */
#pragma once

#include "graph/graph.h"
#include "support/error.h"

/* Under IDS_NONE a vertex has the ID of IDS_INPUT, which keys its random stream and stays hidden.
 */
typedef enum { IDS_INPUT, IDS_RANDOM, IDS_REVERSE, IDS_NONE, IDS_GIVEN } id_order;

typedef struct {
    id_order order;
    const char *path, *list; /* IDS_GIVEN has one of these, or else `given`. */
    uint32_t *given;         /* By vertex, once ids_load has read them. Otherwise NULL. */
} id_choice;

/* Takes a word, the path of a file that exists, or a list such as 2,0,1. It keeps `text`. */
bool ids_parse(const char *text, id_choice *choice);
/* Reads the file or the list, if the choice has one. Each graph needs a call of its own. */
bool ids_load(id_choice *choice, const graph *g, error *err);
/* The `id_limit` of cleave_globals, for a choice that is loaded. */
uint32_t ids_limit(const id_choice *choice, const graph *g);
/* Undoes ids_load. */
void ids_free(id_choice *choice);
