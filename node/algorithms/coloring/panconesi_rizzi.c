/* Panconesi and Rizzi's edge colouring.
 *
 * Edges point to the larger ID, and a vertex's k-th outgoing edge leads to its parent in forest k.
 * Cole and Vishkin's method gives every forest's vertices 3 colours, all forests at once. Then,
 * forest by forest and colour by colour, each parent colours the edges to its children. Those stars
 * share no vertex, so their choices cannot clash.
 *
 * Guarantees: a proper colouring below 2Δ - 1. Rounds: 6Δ + O(log* n). */
#include "coloring/coloring.h"
#include "coloring/palette.h"
#include "common/arithmetic.h"
#include "common/ports.h"
#include "methods.h"

/* The vertex's state in one forest. One extra entry serves all forests in which it is a root. */
typedef struct {
    uint32_t parent_port;
    uint32_t color, parent_color;
    uint32_t sent_color; /* The colour that its children know. */
    uint32_t old_color;  /* Its colour before the last shift down. Its children have it now. */
} tree_node;

typedef struct {
    cleave_vertex *v;
    uint32_t parents;
    tree_node *nodes;
    uint32_t *node_of; /* By port. */
} forests;

static bool leads_to_parent(const forests *f, uint32_t port) {
    return f->nodes[f->node_of[port]].parent_port == port;
}

/* ---- Three colours for the vertices of each forest ---- */

static uint64_t reduced_range(uint64_t colors) {
    return 2 * (uint64_t)(64 - __builtin_clzll(colors - 1));
}

static uint64_t reduction_steps(const cleave_vertex *v) {
    uint64_t steps = 0;
    for (uint64_t colors = cleave_known(v)->id_limit; colors > 6; colors = reduced_range(colors))
        steps++;
    return steps;
}

static forests build_forests(cleave_vertex *v) {
    size_t nodes = 1;
    for (uint32_t port = 0; port < cleave_degree(v); port++) nodes += leads_to_larger_id(v, port);
    forests f = {v, 0, cleave_alloc(v, nodes, sizeof(tree_node)), port_groups(v)};
    uint32_t id = cleave_id(v);
    for (uint32_t port = 0; port < cleave_degree(v); port++) {
        if (!leads_to_larger_id(v, port)) continue;
        cleave_send(v, port, f.parents);
        f.node_of[port] = f.parents;
        f.nodes[f.parents++] = (tree_node){port, id, cleave_neighbor_id(v, port), id, id};
    }
    f.nodes[f.parents] = (tree_node){CLEAVE_NONE, id, id, id, id};
    cleave_next_round(v);
    for (cleave_message m; cleave_next_message(v, &m);)
        f.node_of[m.port] = (uint32_t)smaller(cleave_take(&m), f.parents);
    return f;
}

/* Silence means that the colour has not changed. */
static void tell_children(forests *f) {
    cleave_vertex *v = f->v;
    for (uint32_t port = 0, degree = cleave_degree(v); port < degree; port++) {
        const tree_node *node = &f->nodes[f->node_of[port]];
        if (!leads_to_parent(f, port) && node->color != node->sent_color)
            cleave_send(v, port, node->color);
    }
    for (uint32_t i = 0; i <= f->parents; i++) f->nodes[i].sent_color = f->nodes[i].color;
    cleave_next_round(v);
    for (cleave_message m; cleave_next_message(v, &m);)
        f->nodes[f->node_of[m.port]].parent_color = (uint32_t)cleave_take(&m);
}

/* Cole and Vishkin's step: a colour becomes the index and value of the lowest bit in which it
 * differs from the parent's colour. */
static void reduce_colors(forests *f) {
    for (tree_node *node = f->nodes; node <= f->nodes + f->parents; node++) {
        uint32_t differs = node->parent_port == CLEAVE_NONE ? 0 : node->color ^ node->parent_color;
        uint32_t bit = differs ? (uint32_t)__builtin_ctz(differs) : 0;
        node->color = 2 * bit + (node->color >> bit & 1);
    }
    tell_children(f);
}

/* After a shift down, all children of a vertex share a colour, so one of 0, 1 and 2 is free. */
static void remove_color(forests *f, uint32_t color) {
    for (tree_node *node = f->nodes; node <= f->nodes + f->parents; node++) {
        node->old_color = node->color;
        node->color = node->parent_port == CLEAVE_NONE ? node->color == 0 : node->parent_color;
    }
    tell_children(f);
    for (tree_node *node = f->nodes; node < f->nodes + f->parents; node++) {
        if (node->color != color) continue;
        node->color = 0;
        while (node->color == node->old_color || node->color == node->parent_color) node->color++;
    }
    tell_children(f);
}

/* ---- Colours for the stars ---- */

static void serve_until(const forests *f, palette *p, uint64_t round) {
    while (p->uncolored && cleave_wait(p->v, round)) {
        for (cleave_message m; cleave_next_message(p->v, &m);) {
            bool from_parent = leads_to_parent(f, m.port);
            uint64_t color = from_parent ? cleave_take(&m) : palette_lowest_free(p, &m);
            palette_use(p, m.port, color);
            if (!from_parent) cleave_send(p->v, m.port, color);
        }
    }
}

static void color_stars(const forests *f, uint32_t max_degree, palette *p) {
    cleave_vertex *v = f->v;
    uint64_t start = cleave_round(v);
    for (uint64_t forest = 0; forest < smaller(f->parents, max_degree); forest++) {
        const tree_node *node = &f->nodes[forest];
        serve_until(f, p, start + 2 * (3 * forest + node->parent_color % 3));
        cleave_send_words(v, node->parent_port, p->used, p->used_words);
    }
    serve_until(f, p, start + 6 * (uint64_t)max_degree);
}

/* Returns as soon as the vertex's own edges are coloured. */
static void color_from(palette *p, uint32_t max_degree) {
    cleave_vertex *v = p->v;
    if (!p->uncolored) return;
    cleave_phase(v, "colour forests");
    forests f = build_forests(v);
    for (uint64_t steps = reduction_steps(v); steps > 0; steps--) reduce_colors(&f);
    for (uint32_t extra = 5; extra >= 3; extra--) remove_color(&f, extra);
    cleave_phase(v, "colour stars");
    color_stars(&f, max_degree, p);
}

uint64_t panconesi_rizzi_colors(uint32_t max_degree) {
    return max_degree ? 2 * (uint64_t)max_degree - 1 : 0;
}

uint64_t panconesi_rizzi_rounds(const cleave_vertex *v, uint32_t max_degree) {
    return max_degree ? 1 + reduction_steps(v) + 6 + 6 * (uint64_t)max_degree : 0;
}

void panconesi_rizzi(cleave_vertex *v, uint32_t max_degree, halting halt, uint64_t *color) {
    uint64_t end = cleave_add(v, cleave_round(v), panconesi_rizzi_rounds(v, max_degree));
    palette p = palette_open(v, panconesi_rizzi_colors(max_degree), color);
    if (max_degree > 0) color_from(&p, max_degree);
    if (halt == HALT_TOGETHER) cleave_sleep_until(v, end);
}

void color_panconesi_rizzi(cleave_vertex *v, halting halt, uint64_t *color) {
    panconesi_rizzi(v, cleave_known(v)->max_degree, halt, color);
}

/* ---- Edges that are coloured last ---- */

typedef struct {
    const uint64_t *color; /* By port of the vertex that called color_last. */
    uint32_t degree;
} earlier_colors;

static void color_remaining(cleave_vertex *rest, const void *context, uint64_t *color) {
    const earlier_colors *earlier = context;
    uint32_t max_degree = cleave_known(rest)->max_degree;
    palette p = palette_open(rest, panconesi_rizzi_colors(max_degree), color);
    for (uint32_t port = 0; port < earlier->degree; port++)
        palette_forbid(&p, earlier->color[port]);
    color_from(&p, max_degree);
}

void color_last(cleave_vertex *v, uint64_t *color) {
    earlier_colors earlier = {color, cleave_degree(v)};
    cleave_partition(v, copy_groups(v, color, UINT32_MAX), color_remaining, &earlier, color);
}
