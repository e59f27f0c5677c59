/* The interface of a vertex program in the LOCAL model.
 *
 * A program is one function, which every vertex runs. It sends, waits for a later round, reads its
 * inbox, and calls other algorithms as functions. What is sent in round r is in the neighbour's
 * inbox in round r + 1, and only then.
 *
 * No function here returns an error. A mistake, such as a port that does not exist, ends the run
 * with a message that names the vertex. A program must keep its state in local variables and in
 * cleave_alloc memory, because several vertices may share a process. Its stack is 256 KiB. */
#ifndef CLEAVE_H
#define CLEAVE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define CLEAVE_MAX_MESSAGE_BYTES ((size_t)64 << 20)
#define CLEAVE_MAX_TEXT_BYTES ((size_t)1 << 20) /* Of one output. */
#define CLEAVE_MAX_PUBLISHED_BYTES 120          /* Longer text is cut short. */
#define CLEAVE_NEVER UINT64_MAX                 /* A round that does not come. */
#define CLEAVE_UNDECIDED UINT64_MAX             /* The output of a port that has none. */
#define CLEAVE_NONE UINT32_MAX                  /* No port, or no group. */

typedef struct cleave_vertex cleave_vertex;
typedef void cleave_program(cleave_vertex *v);

/* ---- What a vertex knows ---- */

typedef struct {
    uint64_t numerator, denominator;
} cleave_ratio;

typedef struct {
    uint32_t vertices, edges;        /* n and m */
    uint32_t max_degree, min_degree; /* of the whole graph; for a child, min_degree is 0 */
    /* No set of k vertices spans more than k times this many edges. By default it is the optimum
     * out-degree: the coordinator solves that problem by maximum flow and tells the vertices, which
     * no real network can do. It is 0 with --arboricity unknown. */
    uint32_t arboricity;
    cleave_ratio eps;
    bool paper_constants;
    bool lossy;            /* Faults may lose messages or stop vertices in this run. */
    bool bipartite;        /* The whole graph has no cycle of odd length. */
    uint32_t multiplicity; /* The most edges between two vertices: 1 in a simple graph. */
    uint32_t id_limit;     /* Every ID is below it. It is n, unless --ids FILE has larger IDs. */
} cleave_globals;

const cleave_globals *cleave_known(const cleave_vertex *v);

/* IDs are distinct and below `id_limit`. Ports run from 0 to the degree - 1. Under --ids none
 * that limit is 0, and asking for the ID of a vertex or an edge ends the run. */
uint32_t cleave_id(const cleave_vertex *v);
uint32_t cleave_degree(const cleave_vertex *v);
uint32_t cleave_neighbor_id(const cleave_vertex *v, uint32_t port);
/* Halved, it is the edge's own ID. It is even at the end with the smaller ID and odd at the
 * other. Parallel edges have a port and an ID each, and come in the same order at both ends. */
uint64_t cleave_edge_id(const cleave_vertex *v, uint32_t port);

/* The vertex's own label in the graph file, in UTF-8. Like an ID, it is hidden under --ids none. */
const char *cleave_label(const cleave_vertex *v);

/* The value of `--set KEY=VALUE`, or `fallback`. */
const char *cleave_setting(const cleave_vertex *v, const char *key, const char *fallback);
uint64_t cleave_setting_uint(const cleave_vertex *v, const char *key, uint64_t fallback);
/* The ID of the vertex that `--set KEY=LABEL` names by its label in the graph file, or `fallback`
 * if the key is not set. A label that no vertex has ends the run. */
uint32_t cleave_setting_vertex(const cleave_vertex *v, const char *key, uint32_t fallback);

/* The weight of an edge, from `--weights COLUMN`. It is finite, and the same at both ends. Without
 * that option every edge weighs 1. A guest's edges have no weights. */
double cleave_weight(const cleave_vertex *v, uint32_t port);
bool cleave_has_weights(const cleave_vertex *v);

/* The vertex's own value in `--vertex-input FILE` as text, or NULL if it has none. */
const char *cleave_input(const cleave_vertex *v);
/* The same as a number, or `fallback`. Other text ends the run, with the file and the line. */
int64_t cleave_input_int(const cleave_vertex *v, int64_t fallback);
double cleave_input_real(const cleave_vertex *v, double fallback);

/* The vertex's private stream, which the seed and the ID decide. `limit` is positive. */
uint64_t cleave_random(cleave_vertex *v);
uint64_t cleave_random_below(cleave_vertex *v, uint64_t limit);

/* Zeroed memory that is freed when the vertex, or the child vertex, returns. */
void *cleave_alloc(cleave_vertex *v, size_t count, size_t item_bytes);
/* Frees some of it sooner. Accepts NULL. */
void cleave_free(void *memory);

/* ---- Messages ---- */

/* An edge carries one message each way per round. Each of these calls adds to that message. Words
 * travel as msgpack integers, so small ones take one byte. Zero a struct before you fill and send
 * it: recovery compares every byte, padding included. */
void cleave_send_bytes(cleave_vertex *v, uint32_t port, const void *data, size_t size);
void cleave_send_words(cleave_vertex *v, uint32_t port, const uint64_t *words, size_t count);
void cleave_broadcast_words(cleave_vertex *v, const uint64_t *words, size_t count);

/* The same with the words as arguments: cleave_send(v, port, TOKEN, depth). */
#define cleave_send(v, port, ...) cleave_send_words(v, port, CLEAVE_WORDS(__VA_ARGS__))
#define cleave_broadcast(v, ...) cleave_broadcast_words(v, CLEAVE_WORDS(__VA_ARGS__))
#define CLEAVE_WORDS(...)                                                                          \
    (const uint64_t[]){__VA_ARGS__}, sizeof((const uint64_t[]){__VA_ARGS__}) / sizeof(uint64_t)

/* The unread part of a message. It is valid until the vertex next waits. */
typedef struct {
    uint32_t port;
    const uint8_t *data; /* NULL if nothing came */
    size_t size;
} cleave_message;

bool cleave_has_mail(const cleave_vertex *v);
/* Empties the inbox, so that the next subroutine does not take this round's mail for its own. */
void cleave_clear_inbox(cleave_vertex *v);

/* This round's message on one port. */
cleave_message cleave_receive(cleave_vertex *v, uint32_t port);

/* Steps through this round's messages in port order, at a cost that does not grow with the degree.
 * After the last one it returns false and starts over:
 *     for (cleave_message m; cleave_next_message(v, &m);) ... */
bool cleave_next_message(cleave_vertex *v, cleave_message *message);

/* Removes the next word from a message. Gives 0 when there is none left. */
uint64_t cleave_take(cleave_message *message);

/* A real number travels exactly as one word: cleave_send(v, port, cleave_real_to_word(0.5)). */
uint64_t cleave_real_to_word(double real);
double cleave_word_to_real(uint64_t word);

/* ---- Time ---- */

/* The clock: how many rounds have ended. Programs start at 0. */
uint64_t cleave_round(const cleave_vertex *v);

void cleave_next_round(cleave_vertex *v);

/* Sleeps until the clock shows `round`, which costs nothing. Mail in between is lost. */
void cleave_sleep_until(cleave_vertex *v, uint64_t round);

/* Sleeps until mail comes or the clock shows `round`, and tells whether mail came. If that round is
 * already here, it returns false at once. So this loop answers all mail up to round `end`:
 *     while (cleave_wait(v, end)) ... */
bool cleave_wait(cleave_vertex *v, uint64_t round);

/* Sleeps until mail comes or all is quiet, and tells whether mail came. All is quiet when no
 * message is on its way and no vertex waits for a round. Every vertex that waits in this way then
 * wakes in the next round. So this loop answers all mail, and ends in the same round everywhere:
 *     while (cleave_wait_quiet(v)) ...
 * No vertex of a real network could know that moment, so the report counts it in `global_waits`. A
 * guest cannot wait in this way. */
bool cleave_wait_quiet(cleave_vertex *v);

/* Sleeps until all is quiet, and gives the sum of the terms of all vertices that wait in this way.
 * Mail in between is lost. It counts in `global_waits` too. A sum past 64 bits ends the run. */
int64_t cleave_global_sum(cleave_vertex *v, int64_t term);

/* Arithmetic for schedules. A result past 2^63 - 1 ends the run. */
uint64_t cleave_add(const cleave_vertex *v, uint64_t a, uint64_t b);
uint64_t cleave_multiply(const cleave_vertex *v, uint64_t a, uint64_t b);

/* ---- Child vertices ---- */

/* `values` has one entry for each port of the child. */
typedef void cleave_child_program(cleave_vertex *child, const void *context, uint64_t *values);

/* Runs `program` as one child vertex for each distinct number in `groups`, all in the same rounds,
 * and returns in the round in which the last one does. `groups` and `values` have an entry per
 * port. A child has the ports of its group, in order; CLEAVE_NONE leaves a port out. It starts with
 * its ports' entries of `values`, and they are copied back when it returns. With `groups` NULL, one
 * child has all ports. With `values` NULL, the children start with zeros.
 *
 * A child starts with an empty inbox, and so does the parent when it goes on. It shares the
 * cleave_id and the random stream of the real vertex. */
void cleave_partition(cleave_vertex *v, const uint32_t *groups, cleave_child_program *program,
                      const void *context, uint64_t *values);

uint32_t cleave_group(const cleave_vertex *child);
uint32_t cleave_parent_port(const cleave_vertex *child, uint32_t port);

/* An ID that no other vertex or child running at the same time has. */
uint64_t cleave_child_id(const cleave_vertex *child);

/* ---- Guests ---- */

/* A guest is a vertex that another one simulates, such as a contracted cluster. It has a clock of
 * its own, from 0, and its host carries its messages. It shares the host's ID and random stream. */
typedef struct cleave_guest cleave_guest;
typedef void cleave_courier(void *context, cleave_message message);

/* `edge_ids` and `values` have an entry for each of its ports. The host runs it until it
 * returns. */
cleave_guest *cleave_guest_start(cleave_vertex *host, uint32_t degree, const uint64_t *edge_ids,
                                 cleave_child_program *program, const void *context,
                                 uint64_t *values);
/* Puts a message into the inbox of its next round. */
void cleave_guest_deliver(cleave_guest *guest, cleave_message message);
/* The first round in which it has to run, or CLEAVE_NEVER. */
uint64_t cleave_guest_due(const cleave_guest *guest);
/* Runs it if it is due by `round`, and hands what it sends to `carry`, which must not wait. */
void cleave_guest_run(cleave_guest *guest, uint64_t round, cleave_courier *carry, void *context);

/* ---- Results ---- */

/* Both ends of an edge output the same value. In an orientation, the tail outputs 1, the head 0. A
 * program may give values to its edges, to its vertex or to both. The last one given counts. */
void cleave_output(cleave_vertex *v, uint32_t port, uint64_t value);
void cleave_output_vertex(cleave_vertex *v, uint64_t value);

/* The same for other kinds of value. Here -1 is a number like any other. A real number may be
 * infinite, but not NaN. Text is UTF-8, and is copied. */
void cleave_output_int(cleave_vertex *v, uint32_t port, int64_t value);
void cleave_output_real(cleave_vertex *v, uint32_t port, double value);
void cleave_output_text(cleave_vertex *v, uint32_t port, const char *text);
void cleave_output_vertex_int(cleave_vertex *v, int64_t value);
void cleave_output_vertex_real(cleave_vertex *v, double value);
void cleave_output_vertex_text(cleave_vertex *v, const char *text);

/* The same for a value that is a vertex, such as a parent or a leader. The program gives its ID,
 * and the result has its label from the graph file. */
void cleave_output_label(cleave_vertex *v, uint32_t port, uint32_t id);
void cleave_output_vertex_label(cleave_vertex *v, uint32_t id);

/* Adds to a counter, which the report sums over all vertices. */
void cleave_count(cleave_vertex *v, const char *name, uint64_t amount);

/* Books this round and the following ones under `name` in the report. If vertices name different
 * phases in one round, the first in alphabetical order counts. */
void cleave_phase(cleave_vertex *v, const char *name);

/* Prints a line on the coordinator's standard error, tagged with the vertex and the round. */
void cleave_log(cleave_vertex *v, const char *format, ...) __attribute__((format(printf, 2, 3)));

/* Says that the vertex cannot keep the guarantee. The run goes on to its end, and exits 1. */
void cleave_shortfall(cleave_vertex *v, const char *format, ...)
    __attribute__((format(printf, 2, 3)));

/* Ends the run with exit status 3. */
_Noreturn void cleave_fail(const cleave_vertex *v, const char *format, ...)
    __attribute__((format(printf, 2, 3)));

/* ---- Publishing ---- */

/* These tell the page of `--html` how the vertex stands now. Without that option they do nothing,
 * and they never change a result. A value stays until the next one, and an output is published too.
 * CLEAVE_UNDECIDED or NULL takes a value back. What a guest publishes is ignored.
 *
 * Each end of an edge has a value of its own: a number, a text, or a direction, which is 1 at the
 * tail and 0 at the head. */
void cleave_publish(cleave_vertex *v, uint32_t port, uint64_t value);
void cleave_publish_text(cleave_vertex *v, uint32_t port, const char *text);
void cleave_publish_direction(cleave_vertex *v, uint32_t port, uint64_t outgoing);
void cleave_publish_vertex(cleave_vertex *v, uint64_t value);
void cleave_publish_vertex_text(cleave_vertex *v, const char *text);

/* A word or two, such as "leader". A vertex shows the roles of all its children, until it or a
 * later child publishes another. */
void cleave_publish_role(cleave_vertex *v, const char *role);

/* For a child in a recursion. Its ports show `name`, unless that is NULL. On them, it and its own
 * children then publish "blue" as "NAME / blue", and the number 2 as `offset` + 2. */
void cleave_publish_part(cleave_vertex *child, const char *name, uint64_t offset);

/* The main function of an executable for `cleave run ./PROGRAM GRAPH`. */
int cleave_main(int argc, char **argv, cleave_program *program);

#endif
