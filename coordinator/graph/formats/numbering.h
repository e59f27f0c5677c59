/* Vertices that are just numbers: from 1 to n, or from 0 if a 0 occurs. */
#pragma once

#include "graph/formats/reading.h"

typedef struct {
    uint64_t count;
    bool has_zero, has_count;
} numbering;

bool numbering_declare(const reading *r, numbering *n, bytes count);
bool numbering_take(const reading *r, numbering *n, bytes word, uint32_t *number);
/* Reads two numbers from `*line` as an edge, and a third as its weight. */
bool numbering_edge(const reading *r, numbering *n, bytes *line);
void numbering_finish(const reading *r, const numbering *n);
