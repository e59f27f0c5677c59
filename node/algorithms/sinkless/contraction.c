#include "sinkless/contraction.h"

#include <string.h>

#include "common/arithmetic.h"
#include "common/ports.h"

/* The exits of a member are the ports outside the tree in its whole subtree, in port order. */
typedef struct {
    cleave_vertex *v;
    const cluster *cluster;
    const bool *live;
    uint32_t *first_exit; /* By port, and then the number of exits. */
    uint64_t *edge_ids;   /* By exit. */
    cleave_guest *guest;  /* At the leader. */
    uint64_t *direction;  /* By port. */
    bool has_result;
} member;

/* The result is a parcel with this number, and a byte for each exit: its direction, or OPEN. */
#define RESULT CLEAVE_NONE
enum { OPEN = 2 };

static uint32_t exit_count(const member *m) { return m->first_exit[cleave_degree(m->v)]; }

/* A message goes down one tree, across an edge and up another. */
static uint64_t rounds_per_round(uint32_t radius) { return 2 * (uint64_t)radius + 1; }

uint64_t contraction_rounds(const cleave_vertex *v, uint32_t radius, uint64_t program_rounds) {
    return cleave_multiply(v, rounds_per_round(radius), program_rounds) + 2 * (uint64_t)radius;
}

/* The children's lists are in the inbox. */
static void list_exits(member *m) {
    cleave_vertex *v = m->v;
    size_t most = cleave_degree(v);
    for (cleave_message list; cleave_next_message(v, &list);) most += list.size;
    m->edge_ids = cleave_alloc(v, most, sizeof *m->edge_ids);
    m->first_exit = cleave_alloc(v, (size_t)cleave_degree(v) + 1, sizeof *m->first_exit);
    for (uint32_t port = 0, count = 0; port < cleave_degree(v); port++) {
        if (m->cluster->to_child[port])
            for (cleave_message list = cleave_receive(v, port); list.size;)
                m->edge_ids[count++] = cleave_take(&list);
        else if (port != m->cluster->parent_port)
            m->edge_ids[count++] = cleave_edge_id(v, port);
        m->first_exit[port + 1] = count;
    }
    if (m->cluster->parent_port != CLEAVE_NONE)
        cleave_send_words(v, m->cluster->parent_port, m->edge_ids, exit_count(m));
}

static uint32_t port_toward(const member *m, uint64_t exit) {
    uint32_t port = 0;
    while (m->first_exit[port + 1] <= exit) port++;
    return port;
}

/* ---- Parcels: a message, with the number of its exit in place of a port ---- */

static void send_parcel(cleave_vertex *v, uint32_t port, uint32_t exit, cleave_message parcel) {
    cleave_send(v, port, exit, parcel.size);
    cleave_send_bytes(v, port, parcel.data, parcel.size);
}

static cleave_message take_parcel(cleave_message *from) {
    uint64_t exit = cleave_take(from), size = cleave_take(from);
    cleave_message parcel = {(uint32_t)exit, from->data, size < from->size ? size : from->size};
    from->data += parcel.size;
    from->size -= parcel.size;
    return parcel;
}

/* Hands each child its share. An edge of the tree points down if an exit below it points out. */
static void apply_result(member *m, cleave_message result) {
    for (uint32_t port = 0; port < cleave_degree(m->v); port++) {
        size_t first = smaller(m->first_exit[port], result.size);
        size_t end = smaller(m->first_exit[port + 1], result.size);
        cleave_message share = {RESULT, result.data + first, end - first};
        if (m->cluster->to_child[port]) {
            send_parcel(m->v, port, RESULT, share);
            m->direction[port] = memchr(share.data, OUTGOING, share.size) != NULL;
        } else if (port == m->cluster->parent_port) {
            m->direction[port] = memchr(result.data, OUTGOING, result.size) == NULL;
        } else if (m->live[port] && share.size && share.data[0] < OPEN) {
            m->direction[port] = share.data[0];
        }
    }
    m->has_result = true;
}

static void carry_down(void *context, cleave_message parcel) {
    member *m = context;
    if (parcel.port == RESULT) apply_result(m, parcel);
    if (parcel.port >= exit_count(m)) return;
    uint32_t port = port_toward(m, parcel.port);
    if (m->cluster->to_child[port])
        send_parcel(m->v, port, parcel.port - m->first_exit[port], parcel);
    else if (m->live[port])
        send_parcel(m->v, port, 0, parcel);
}

static void carry_up(const member *m, uint32_t port, cleave_message parcel) {
    parcel.port += m->first_exit[port];
    if (m->guest)
        cleave_guest_deliver(m->guest, parcel);
    else
        send_parcel(m->v, m->cluster->parent_port, parcel.port, parcel);
}

static void carry_mail(member *m) {
    for (cleave_message mail; cleave_next_message(m->v, &mail);) {
        while (mail.size) {
            if (mail.port == m->cluster->parent_port)
                carry_down(m, take_parcel(&mail));
            else
                carry_up(m, mail.port, take_parcel(&mail));
        }
    }
}

/* ---- The run ---- */

static void lead(member *m, const contracted_run *run) {
    cleave_vertex *v = m->v;
    uint64_t start = cleave_round(v), pace = rounds_per_round(m->cluster->radius);
    uint64_t *direction = cleave_alloc(v, exit_count(m), sizeof *direction);
    for (uint32_t i = 0; i < exit_count(m); i++) direction[i] = CLEAVE_UNDECIDED;
    m->guest =
        cleave_guest_start(v, exit_count(m), m->edge_ids, run->program, run->context, direction);
    cleave_count(v, "clusters", 1);
    for (uint64_t due; (due = cleave_guest_due(m->guest)) != CLEAVE_NEVER;) {
        /* Mail that finds the guest asleep is for the round that is about to begin. */
        uint64_t next = (cleave_round(v) - start + pace - 1) / pace;
        uint64_t round = due > next ? due : next;
        if (cleave_round(v) == start + round * pace)
            cleave_guest_run(m->guest, round, carry_down, m);
        else if (cleave_wait(v, start + round * pace))
            carry_mail(m);
    }
    uint8_t *result = cleave_alloc(v, exit_count(m), sizeof *result);
    for (uint32_t i = 0; i < exit_count(m); i++) result[i] = (uint8_t)smaller(direction[i], OPEN);
    apply_result(m, (cleave_message){RESULT, result, exit_count(m)});
}

void contraction_run(cleave_vertex *v, const cluster *c, const bool *live,
                     const contracted_run *run, uint64_t *direction) {
    member m = {v, c, live, .direction = direction};
    uint64_t start = cleave_round(v), end = start + contraction_rounds(v, c->radius, run->rounds);
    cleave_clear_inbox(v);
    cleave_sleep_until(v, start + c->radius - c->depth);
    list_exits(&m);
    cleave_sleep_until(v, start + c->radius);
    if (c->depth == 0) lead(&m, run);
    while (!m.has_result && cleave_wait(v, end)) carry_mail(&m);
}
