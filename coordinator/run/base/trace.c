#include "run/base/trace.h"

#include <stdlib.h>

#include "support/memory.h"
#include "wire.h"

enum { MOST_ROUNDS = 200000, MOST_STATE_BYTES = 12 << 20, MOST_TRAFFIC_BYTES = 32 << 20 };

void trace_add(trace *t, trace_item item) {
    bool is_traffic = item.kind == TRACE_AWAKE || item.kind < TRACE_PORT;
    trace_stream *s = is_traffic ? &t->traffic : &t->states;
    s->cut_short |= s->items.size > (is_traffic ? MOST_TRAFFIC_BYTES : MOST_STATE_BYTES);
    if (s->cut_short) return;
    wire_put(&s->items, item.kind);
    wire_put(&s->items, item.place);
    wire_put(&s->items, item.bytes_left_out);
    wire_put_bytes(&s->items, item.content);
}

void trace_end_round(trace *t, uint64_t clock, uint64_t messages, size_t phase) {
    if (t->round_count == MOST_ROUNDS) {
        t->states.cut_short = t->traffic.cut_short = true;
        return;
    }
    if (!t->states.cut_short) wire_put(&t->states.items, TRACE_ROUND_END);
    if (!t->traffic.cut_short) wire_put(&t->traffic.items, TRACE_ROUND_END);
    t->rounds = memory_grow(t->rounds, &t->round_capacity, t->round_count + 1, sizeof *t->rounds);
    t->rounds[t->round_count++] = (trace_round){clock, messages, (uint32_t)phase};
}

void trace_end_last_step(trace *t, uint64_t messages) {
    if (t->round_count > 0 && t->round_count < MOST_ROUNDS)
        t->rounds[t->round_count - 1].messages += messages;
}

void trace_free(trace *t) {
    free(t->rounds);
    buffer_free(&t->states.items);
    buffer_free(&t->traffic.items);
}
