#include "coloring/port_colors.h"

#include "common/ports.h"

port_colors port_colors_open(cleave_vertex *v, uint64_t *color) {
    uint32_t buckets = 1;
    while (buckets <= cleave_degree(v)) buckets *= 2;
    uint32_t *links = alloc_none(v, (size_t)buckets + cleave_degree(v));
    fill_ports(v, color, CLEAVE_UNDECIDED);
    return (port_colors){v, color, buckets, links, links + buckets};
}

static uint32_t *bucket(const port_colors *c, uint64_t color) {
    return &c->first[color & (c->buckets - 1)];
}

uint32_t port_colors_holder(const port_colors *c, uint64_t color) {
    uint32_t port = *bucket(c, color);
    while (port != CLEAVE_NONE && c->color[port] != color) port = c->next[port];
    return port;
}

void port_colors_set(port_colors *c, uint32_t port, uint64_t color) {
    if (c->color[port] != CLEAVE_UNDECIDED) {
        uint32_t *link = bucket(c, c->color[port]);
        while (*link != port) link = &c->next[*link];
        *link = c->next[port];
    }
    c->color[port] = color;
    cleave_publish(c->v, port, color);
    if (color == CLEAVE_UNDECIDED) return;
    c->next[port] = *bucket(c, color);
    *bucket(c, color) = port;
}

uint64_t port_colors_next_free(const port_colors *c, uint64_t start, uint64_t size) {
    while (port_colors_holder(c, start) != CLEAVE_NONE) start = start + 1 < size ? start + 1 : 0;
    return start;
}
