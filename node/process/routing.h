/* Carries a step's messages between the engine and the links. A message to a vertex of the same
 * process goes straight back to the engine. The others are gathered into one frame per link. */
#pragma once

#include "engine/engine.h"
#include "process/faults.h"
#include "process/links.h"
#include "process/receipt.h"

/* What was sent in one step. */
typedef struct {
    uint64_t messages, bytes, largest_bytes;
    uint32_t largest_slot;
    uint32_t *links, link_count; /* The links that carried something. */
    receipt receipt;             /* Empty unless the run recovers. */
} traffic;

typedef struct {
    engine *engine;
    link_set *links;
    fault_player *faults;
    buffer *batches; /* By link: the data frame being filled. */
    uint64_t step;   /* The caller sets this and `replaying` at the start of each step. */
    bool replaying;
    traffic sent;
} router;

/* Call this after links_read. */
void routing_reserve(router *r);
/* Between the first and the last of these, the engine sends through the router, which is the
 * context. That is counted in `sent`. */
void routing_begin_step(router *r);
engine_sender routing_send;
fault_outlet routing_deliver;
void routing_end_step(router *r);
/* Delivers one data frame, and tells whether it was the link's last for this step. */
bool routing_receive(router *r, wire_reader *in);
