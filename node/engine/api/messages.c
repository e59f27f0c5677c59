/* cleave.h: sending, receiving and waiting. */
#include <inttypes.h>

#include "engine/vertex.h"
#include "wire.h"

static inline letter *draft(cleave_vertex *v, uint32_t port) {
    return post_draft(&v->engine->post, vertex_slot(v, port));
}

static inline void append(const cleave_vertex *v, uint32_t port, letter *l, const void *data,
                          size_t size) {
    if (size > CLEAVE_MAX_MESSAGE_BYTES - l->size)
        cleave_fail(v, "its message on port %u is over the limit of %zu MiB", port,
                    CLEAVE_MAX_MESSAGE_BYTES >> 20);
    letter_append(l, data, size);
}

void cleave_send_bytes(cleave_vertex *v, uint32_t port, const void *data, size_t size) {
    append(v, port, draft(v, port), data, size);
}

void cleave_send_words(cleave_vertex *v, uint32_t port, const uint64_t *words, size_t count) {
    letter *l = draft(v, port);
    size_t i = 0;
    for (; i < count && l->size + WIRE_NUMBER_BYTES <= LETTER_INSIDE_BYTES; i++)
        l->size += wire_encode(l->inside + l->size, words[i]);
    while (i < count) {
        uint8_t batch[256];
        size_t size = 0;
        for (; i < count && size + WIRE_NUMBER_BYTES <= sizeof batch; i++)
            size += wire_encode(batch + size, words[i]);
        append(v, port, l, batch, size);
    }
}

void cleave_broadcast_words(cleave_vertex *v, const uint64_t *words, size_t count) {
    for (uint32_t port = 0; port < v->degree; port++) cleave_send_words(v, port, words, count);
}

static cleave_message open_mail(const cleave_vertex *v, uint32_t slot) {
    bytes message = mailbox_view(&v->engine->post.inbox, slot);
    uint32_t port = v->parent ? v->engine->readers[slot].port : slot - v->first_slot;
    return (cleave_message){port, message.data, message.size};
}

bool cleave_has_mail(const cleave_vertex *v) { return v->first_mail != INDEX_NONE; }

void cleave_clear_inbox(cleave_vertex *v) { vertex_clear_inbox(v); }

cleave_message cleave_receive(cleave_vertex *v, uint32_t port) {
    uint32_t slot = vertex_slot(v, port);
    if (!cleave_has_mail(v) || !index_set_has(&v->engine->post.inbox.full, slot))
        return (cleave_message){.port = port};
    return open_mail(v, slot);
}

static uint32_t next_mail(const cleave_vertex *v, uint32_t slot) {
    const post *p = &v->engine->post;
    if (v->parent) return v->engine->readers[slot].next_mail;
    uint32_t next = index_set_next(&p->inbox.full, slot + 1);
    return next < v->first_slot + v->degree ? next : INDEX_NONE;
}

bool cleave_next_message(cleave_vertex *v, cleave_message *message) {
    if (v->unread_mail == INDEX_NONE) {
        v->unread_mail = v->first_mail;
        return false;
    }
    *message = open_mail(v, v->unread_mail);
    v->unread_mail = next_mail(v, v->unread_mail);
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
    vertex_check_handle(v);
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

int64_t cleave_global_sum(cleave_vertex *v, int64_t term) {
    engine *e = v->engine;
    if (e != e->root) cleave_fail(v, "a guest cannot call cleave_global_sum");
    e->terms = wide_sum_add(e->terms, wide_sum_of(term));
    suspend_until(v, VERTEX_SUMMING, CLEAVE_NEVER);
    if (!wide_sum_fits(e->sum)) cleave_fail(v, "the global sum does not fit in 64 bits");
    return (int64_t)e->sum.low;
}
