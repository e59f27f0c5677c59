#include "sinkless/contraction.h"

#include <string.h>

#include "common/arithmetic.h"
#include "common/ports.h"

/* A node of a cluster. Its exits are the non-tree ports of its whole subtree, in port order. */
typedef struct {
    cleave_vertex *v;
    const cluster *cluster;
    const bool *live;
    uint32_t *first_exit; /* By port, and then the number of exits. */
    uint64_t *edge_ids;   /* By exit. */
    cleave_guest *guest;  /* The contracted node. NULL except at the leader. */
    uint64_t *direction;  /* By port. */
    bool has_result;
} member;

/* The result is a packet with this exit number. It has a byte per exit: a direction, or OPEN. */
#define RESULT CLEAVE_NONE
enum { OPEN = 2 };

static uint32_t exit_count(const member *m) { return m->first_exit[cleave_degree(m->v)]; }

/* A message goes down one tree, across an edge and up another. */
static uint64_t slowdown(uint32_t radius) { return 2 * (uint64_t)radius + 1; }

uint64_t contraction_rounds(const cleave_vertex *v, uint32_t radius, uint64_t program_rounds) {
    return cleave_multiply(v, slowdown(radius), program_rounds) + 2 * (uint64_t)radius;
}

/* Joins the children's lists of exits, which are in the inbox, and sends the whole list up. */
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

/* ---- Packets: a message, with the number of its exit in place of a port ---- */

static void send_packet(cleave_vertex *v, uint32_t port, uint32_t exit, cleave_message packet) {
    cleave_send(v, port, exit, packet.size);
    cleave_send_bytes(v, port, packet.data, packet.size);
}

static cleave_message take_packet(cleave_message *from) {
    uint64_t exit = cleave_take(from), size = cleave_take(from);
    cleave_message packet = {(uint32_t)exit, from->data, size < from->size ? size : from->size};
    from->data += packet.size;
    from->size -= packet.size;
    return packet;
}

/* Hands each child its share. An edge of the tree points down if an exit below it points out. */
static void apply_result(member *m, cleave_message result) {
    for (uint32_t port = 0; port < cleave_degree(m->v); port++) {
        size_t first = smaller(m->first_exit[port], result.size);
        size_t end = smaller(m->first_exit[port + 1], result.size);
        cleave_message share = {RESULT, result.data + first, end - first};
        if (m->cluster->to_child[port]) {
            send_packet(m->v, port, RESULT, share);
            m->direction[port] = memchr(share.data, OUTGOING, share.size) != NULL;
        } else if (port == m->cluster->parent_port) {
            m->direction[port] = memchr(result.data, OUTGOING, result.size) == NULL;
        } else if (m->live[port] && share.size && share.data[0] < OPEN) {
            m->direction[port] = share.data[0];
        }
    }
    m->has_result = true;
}

static void route_down(void *context, cleave_message packet) {
    member *m = context;
    if (packet.port == RESULT) apply_result(m, packet);
    if (packet.port >= exit_count(m)) return;
    uint32_t port = port_toward(m, packet.port);
    if (m->cluster->to_child[port])
        send_packet(m->v, port, packet.port - m->first_exit[port], packet);
    else if (m->live[port])
        send_packet(m->v, port, 0, packet);
}

static void route_up(const member *m, uint32_t port, cleave_message packet) {
    packet.port += m->first_exit[port];
    if (m->guest)
        cleave_guest_deliver(m->guest, packet);
    else
        send_packet(m->v, m->cluster->parent_port, packet.port, packet);
}

static void route_mail(member *m) {
    for (cleave_message mail; cleave_next_message(m->v, &mail);) {
        while (mail.size) {
            if (mail.port == m->cluster->parent_port)
                route_down(m, take_packet(&mail));
            else
                route_up(m, mail.port, take_packet(&mail));
        }
    }
}

/* ---- The run ---- */

static void run_as_leader(member *m, cleave_child_program *program) {
    cleave_vertex *v = m->v;
    uint64_t start = cleave_round(v), period = slowdown(m->cluster->radius);
    uint64_t *direction = cleave_alloc(v, exit_count(m), sizeof *direction);
    for (uint32_t i = 0; i < exit_count(m); i++) direction[i] = CLEAVE_UNDECIDED;
    m->guest = cleave_guest_start(v, exit_count(m), m->edge_ids, program, NULL, direction);
    cleave_count(v, "clusters", 1);
    for (uint64_t due; (due = cleave_guest_due(m->guest)) != CLEAVE_NEVER;) {
        /* Mail that finds the guest asleep is for the round that is about to begin. */
        uint64_t next = (cleave_round(v) - start + period - 1) / period;
        uint64_t round = due > next ? due : next;
        if (cleave_round(v) == start + round * period)
            cleave_guest_run(m->guest, round, route_down, m);
        else if (cleave_wait(v, start + round * period))
            route_mail(m);
    }
    uint8_t *result = cleave_alloc(v, exit_count(m), sizeof *result);
    for (uint32_t i = 0; i < exit_count(m); i++) result[i] = (uint8_t)smaller(direction[i], OPEN);
    apply_result(m, (cleave_message){RESULT, result, exit_count(m)});
}

void contraction_run(cleave_vertex *v, const cluster *c, const bool *live,
                     cleave_child_program *program, uint64_t program_rounds, uint64_t *direction) {
    member m = {v, c, live, .direction = direction};
    uint64_t start = cleave_round(v),
             end = start + contraction_rounds(v, c->radius, program_rounds);
    cleave_clear_inbox(v);
    cleave_sleep_until(v, start + c->radius - c->depth);
    list_exits(&m);
    cleave_sleep_until(v, start + c->radius);
    if (c->depth == 0) run_as_leader(&m, program);
    while (!m.has_result && cleave_wait(v, end)) route_mail(&m);
}
