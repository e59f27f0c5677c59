/* Distinct colours on the ports of one vertex, with a look-up from colour to port. Its size follows
 * the vertex's degree, however large the palette is. */
#pragma once

#include "cleave.h"

typedef struct {
    cleave_vertex *v;
    uint64_t *color;        /* By port. */
    uint32_t buckets;       /* A power of two. */
    uint32_t *first, *next; /* Chains of ports, by colour modulo `buckets`. */
} port_colors;

/* Makes every port undecided. */
port_colors port_colors_open(cleave_vertex *v, uint64_t *color);
/* The port that has this colour, or CLEAVE_NONE. */
uint32_t port_colors_holder(const port_colors *c, uint64_t color);
/* No other port may have the colour. CLEAVE_UNDECIDED takes the port's colour away. */
void port_colors_set(port_colors *c, uint32_t port, uint64_t color);
/* The first free colour from `start` on, wrapping round at `size`. One must be free. */
uint64_t port_colors_next_free(const port_colors *c, uint64_t start, uint64_t size);
