#include "hunt/cases.h"

#include <math.h>
#include <stdlib.h>

#include "graph/input/vertex_input.h"
#include "run/plan/setup.h"
#include "support/memory.h"
#include "wire.h"

static uint32_t count_vertices(const case_key *which) {
    return which->space->graphs[which->graph_index].graph.vertex_count;
}

double cases_count_seeds(const case_space *space) {
    double count = 0;
    for (size_t i = 0; i < space->seeds.count; i++)
        count += (double)(space->seeds.ranges[i].last - space->seeds.ranges[i].first) + 1;
    return count;
}

double cases_count(const case_space *space) {
    double count = 0;
    for (size_t i = 0; i < space->graph_count; i++) {
        double n = space->graphs[i].graph.vertex_count, orders = round(tgamma(n + 1));
        count += (space->inputs.count ? pow((double)space->inputs.count, n) : 1) *
                 (space->all_ids ? orders : 1);
    }
    return count * cases_count_seeds(space);
}

/* ---- Keys ---- */

static case_key first_of_graph(const case_space *space, size_t graph_index) {
    case_key which = {space, graph_index, .seed = space->seeds.ranges[0].first};
    uint32_t n = count_vertices(&which);
    which.choices = memory_zeroed(n, sizeof *which.choices);
    which.ids = memory_zeroed(n, sizeof *which.ids);
    for (uint32_t v = 0; v < n; v++) which.ids[v] = v;
    return which;
}

case_key case_key_first(const case_space *space) { return first_of_graph(space, 0); }

/* Each of the next three gives false as it comes round to its first value again. */

static bool advance_inputs(case_key *which) {
    for (uint32_t v = which->space->inputs.count ? count_vertices(which) : 0; v-- > 0;) {
        if (++which->choices[v] < which->space->inputs.count) return true;
        which->choices[v] = 0;
    }
    return false;
}

static void swap(uint32_t *a, uint32_t *b) {
    uint32_t kept = *a;
    *a = *b;
    *b = kept;
}

/* In the order of a dictionary. The longest falling tail has been through all its orders. */
static bool advance_ids(case_key *which) {
    uint32_t *ids = which->ids, last = count_vertices(which) - 1, tail = last;
    if (!which->space->all_ids) return false;
    while (tail > 0 && ids[tail - 1] > ids[tail]) tail--;
    for (uint32_t a = tail, b = last; a < b; a++, b--) swap(&ids[a], &ids[b]);
    if (tail == 0) return false;
    uint32_t next = tail;
    while (ids[next] < ids[tail - 1]) next++;
    swap(&ids[tail - 1], &ids[next]);
    return true;
}

static bool advance_seed(case_key *which) {
    const seed_list *seeds = &which->space->seeds;
    if (which->seed++ < seeds->ranges[which->seed_range].last) return true;
    which->seed_range = (which->seed_range + 1) % seeds->count;
    which->seed = seeds->ranges[which->seed_range].first;
    return which->seed_range > 0;
}

bool case_key_advance(case_key *which) {
    if (advance_inputs(which) || advance_ids(which) || advance_seed(which)) return true;
    if (which->graph_index + 1 == which->space->graph_count) return false;
    case_key_free(which);
    *which = first_of_graph(which->space, which->graph_index + 1);
    return true;
}

case_key case_key_draw(const case_space *space, random_stream *random) {
    case_key which = first_of_graph(space, random_below(random, space->graph_count));
    which.seed_range = random_below(random, space->seeds.count);
    seed_range range = space->seeds.ranges[which.seed_range];
    which.seed = range.first + random_below(random, range.last - range.first + 1);
    for (uint32_t v = 0; space->inputs.count && v < count_vertices(&which); v++)
        which.choices[v] = (uint32_t)random_below(random, space->inputs.count);
    if (space->all_ids) random_shuffle(random, which.ids, count_vertices(&which));
    return which;
}

void case_key_free(case_key *which) {
    free(which->choices);
    free(which->ids);
}

/* ---- Cases ---- */

uint32_t case_direction(const hunt_case *c, uint32_t slot) {
    slot_edge e = plan_slot_edge(&c->plan, &c->graph, 0, slot);
    return fault_direction(&c->graph, e.edge, e.vertex);
}

static void index_engine(hunt_case *c) {
    uint32_t n = c->graph.vertex_count, slots = plan_slot_count(&c->plan, 0);
    c->index_of = memory_zeroed(n, sizeof *c->index_of);
    c->slot_of = memory_zeroed(slots, sizeof *c->slot_of);
    for (uint32_t i = 0; i < n; i++) c->index_of[c->plan.order[i]] = i;
    for (uint32_t slot = 0; slot < slots; slot++) c->slot_of[case_direction(c, slot)] = slot;
}

static bytes fields_of(const buffer *frame) { return text_after(buffer_view(frame), 1); }

static void write_setup(hunt_case *c) {
    buffer frame = {0}, vertices = {0};
    setup_write(&frame, &c->given, NULL, 0, false);
    wire_put_bytes(&c->setup, fields_of(&frame));
    for (uint32_t written = 0; written < c->graph.vertex_count;) {
        setup_write_vertices(&frame, &c->given, 0, &written);
        buffer_append(&vertices, fields_of(&frame).data, fields_of(&frame).size);
    }
    wire_put_bytes(&c->setup, buffer_view(&vertices));
    buffer_free(&frame);
    buffer_free(&vertices);
}

hunt_case *case_open(const case_key *which, bool lossy) {
    const case_space *space = which->space;
    const hunt_graph *origin = &space->graphs[which->graph_index];
    uint32_t n = origin->graph.vertex_count;
    hunt_case *c = memory_resize(NULL, 1, sizeof *c);
    *c = (hunt_case){*which, origin, origin->graph, origin->task, .holders = 1};
    c->key.choices = memcpy(memory_zeroed(n, sizeof n), which->choices, n * sizeof n);
    c->key.ids = memcpy(memory_zeroed(n, sizeof n), which->ids, n * sizeof n);
    c->task.seed = which->seed;
    c->task.lossy = lossy;
    if (space->inputs.count)
        vertex_input_assign(&c->graph, "--inputs", &space->inputs, which->choices);
    id_choice ids = space->all_ids ? (id_choice){IDS_GIVEN, .given = which->ids} : origin->ids;
    plan_make(&c->plan, &origin->graph, n, ids, which->seed);
    c->given = (run_inputs){&c->graph, &c->task, &space->options, &c->plan};
    index_engine(c);
    write_setup(c);
    return c;
}

hunt_case *case_hold(hunt_case *c) {
    c->holders++;
    return c;
}

void case_release(hunt_case *c) {
    if (!c || --c->holders) return;
    if (c->key.space->inputs.count) graph_free(&(graph){.inputs = c->graph.inputs});
    case_key_free(&c->key);
    plan_free(&c->plan);
    free(c->index_of);
    free(c->slot_of);
    buffer_free(&c->setup);
    free(c);
}

void case_space_free(case_space *space) {
    for (size_t i = 0; i < space->graph_count; i++) {
        graph_free(&space->graphs[i].graph);
        ids_free(&space->graphs[i].ids);
    }
    free(space->graphs);
    word_list_free(&space->inputs);
    free(space->seeds.ranges);
}
