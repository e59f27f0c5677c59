/* cleave.h: sending, receiving and waiting. */
#include <inttypes.h>

#include "vertex/vertex.h"
#include "wire.h"

engine_slot *vertex_slot(const cleave_vertex *v, uint32_t port) {
    if (port >= v->degree)
        cleave_fail(v, "port %u does not exist: its degree is %u", port, v->degree);
    return &v->engine->slots[v->ports[port].slot];
}

static buffer *outgoing(cleave_vertex *v, uint32_t port) {
    engine_slot *slot = vertex_slot(v, port);
    if (!slot->sending) v->engine->sending[v->engine->sending_count++] = v->ports[port].slot;
    slot->sending = true;
    return &slot->outgoing;
}

static void check_room(const cleave_vertex *v, uint32_t port, size_t used, size_t extra) {
    if (used > CLEAVE_MAX_MESSAGE_BYTES || extra > CLEAVE_MAX_MESSAGE_BYTES - used)
        cleave_fail(v, "its message on port %u is over the limit of %zu MiB", port,
                    CLEAVE_MAX_MESSAGE_BYTES >> 20);
}

void cleave_send_bytes(cleave_vertex *v, uint32_t port, const void *data, size_t size) {
    buffer *message = outgoing(v, port);
    check_room(v, port, message->size, size);
    buffer_append(message, data, size);
}

void cleave_send_words(cleave_vertex *v, uint32_t port, const uint64_t *words, size_t count) {
    buffer *message = outgoing(v, port);
    for (size_t i = 0; i < count; i++) {
        wire_put(message, words[i]);
        check_room(v, port, message->size, 0);
    }
}

void cleave_broadcast_words(cleave_vertex *v, const uint64_t *words, size_t count) {
    for (uint32_t port = 0; port < v->degree; port++) cleave_send_words(v, port, words, count);
}

static cleave_message open_mail(const engine *e, uint32_t index) {
    const engine_mail *mail = &e->mail[index];
    return (cleave_message){e->slots[mail->slot].reader_port, e->mail_bytes.data + mail->offset,
                            mail->size};
}

bool cleave_has_mail(const cleave_vertex *v) { return v->first_mail != CLEAVE_NONE; }

void cleave_clear_inbox(cleave_vertex *v) {
    v->first_mail = v->last_mail = v->unread_mail = CLEAVE_NONE;
}

cleave_message cleave_receive(cleave_vertex *v, uint32_t port) {
    uint32_t index = vertex_slot(v, port)->mail;
    if (index == CLEAVE_NONE || !cleave_has_mail(v)) return (cleave_message){.port = port};
    return open_mail(v->engine, index);
}

bool cleave_next_message(cleave_vertex *v, cleave_message *message) {
    if (v->unread_mail == CLEAVE_NONE) {
        v->unread_mail = v->first_mail;
        return false;
    }
    *message = open_mail(v->engine, v->unread_mail);
    v->unread_mail = v->engine->mail[v->unread_mail].next;
    return true;
}

uint64_t cleave_take(cleave_message *message) {
    wire_reader in = wire_read((bytes){message->data, message->size});
    uint64_t word = wire_get(&in);
    message->data = in.rest.data;
    message->size = in.rest.size;
    return word;
}

uint64_t cleave_round(const cleave_vertex *v) { return v->engine->clock; }

static void check_round(const cleave_vertex *v, bool overflowed, uint64_t round) {
    if (overflowed || round > LAST_ROUND)
        cleave_fail(
            v, "its schedule is longer than the clock's limit of %" PRIu64 " rounds%s", LAST_ROUND,
            cleave_known(v)->paper_constants ? ": use a larger --eps, or --constants practical"
                                             : "");
}

uint64_t cleave_add(const cleave_vertex *v, uint64_t a, uint64_t b) {
    uint64_t sum = 0;
    bool overflowed = __builtin_add_overflow(a, b, &sum);
    check_round(v, overflowed, sum);
    return sum;
}

uint64_t cleave_multiply(const cleave_vertex *v, uint64_t a, uint64_t b) {
    uint64_t product = 0;
    bool overflowed = __builtin_mul_overflow(a, b, &product);
    check_round(v, overflowed, product);
    return product;
}

static bool suspend_until(cleave_vertex *v, vertex_state state, uint64_t round) {
    if (round <= cleave_round(v)) return false;
    if (round != CLEAVE_NEVER) check_round(v, false, round);
    vertex_suspend(v, state, round);
    return cleave_has_mail(v);
}

void cleave_next_round(cleave_vertex *v) { cleave_sleep_until(v, cleave_round(v) + 1); }

void cleave_sleep_until(cleave_vertex *v, uint64_t round) {
    suspend_until(v, VERTEX_SLEEPING, round);
}

bool cleave_wait(cleave_vertex *v, uint64_t round) {
    return suspend_until(v, VERTEX_LISTENING, round);
}

bool cleave_wait_quiet(cleave_vertex *v) {
    if (v->engine != v->engine->root) cleave_fail(v, "a guest cannot call cleave_wait_quiet");
    return suspend_until(v, VERTEX_QUIET, CLEAVE_NEVER);
}
