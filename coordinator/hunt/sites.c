#include "hunt/sites.h"

#include <stdlib.h>

#include "support/memory.h"
#include "support/order.h"
#include "support/timers.h"
#include "wire.h"

/* A crash with more receivers has more variants than a hunt can try, so its bits repeat. */
enum { MOST_RECEIVER_BITS = 63 };

unsigned sites_need(const allowed_faults *allowed) {
    return LIST_STEPS | (allowed->kinds[ALLOW_BYZANTINE].most ? LIST_CONTENTS : 0U) |
           (allowed->kinds[ALLOW_REBOOT].most ? LIST_RUNNING : 0U);
}

/* ---- Which sites a schedule leaves open ---- */

static site site_of(const struck_fault *deed) {
    static const allowed_kind kinds[] = {[EFFECT_NONE] = ALLOW_CRASH,
                                         [EFFECT_FORGE] = ALLOW_BYZANTINE,
                                         [EFFECT_LOSE] = ALLOW_DROP,
                                         [EFFECT_LATE] = ALLOW_LATE,
                                         [EFFECT_DUPLICATE] = ALLOW_DUPLICATE};
    return (site){deed->clock, deed->order == ORDER_REBOOT ? ALLOW_REBOOT : kinds[deed->effect],
                  deed->place};
}

static int in_order(const void *a, const void *b) {
    const site *x = a, *y = b;
    if (x->clock != y->clock) return x->clock < y->clock ? -1 : 1;
    return x->kind != y->kind ? (int)x->kind - (int)y->kind : order_u32(&x->place, &y->place);
}

/* A vertex crashes once. A message that is lost takes no other fault. */
static bool clashes(const struck_fault *deed, const site *at) {
    site taken = site_of(deed);
    if (taken.place != at->place || (taken.kind > ALLOW_CRASH) != (at->kind > ALLOW_CRASH))
        return false;
    if (taken.kind == ALLOW_CRASH && at->kind == ALLOW_CRASH) return true;
    return taken.clock == at->clock && (taken.kind == at->kind || taken.kind == ALLOW_DROP ||
                                        at->kind == ALLOW_DROP || deed->silences);
}

static bool has_lied(const graph *g, const struck_list *faults, size_t before, uint32_t direction) {
    for (size_t i = 0; i < before; i++)
        if (faults->items[i].effect == EFFECT_FORGE &&
            fault_sender(g, faults->items[i].place) == fault_sender(g, direction))
            return true;
    return false;
}

static bool is_open(const site_list *sites, const struck_list *faults, const site *at) {
    const graph *g = &sites->run->setting->graph;
    bool is_lie = at->kind == ALLOW_BYZANTINE;
    uint64_t used = 0;
    for (size_t i = 0; i < faults->count; i++) {
        const struck_fault *deed = &faults->items[i];
        if (clashes(deed, at)) return false;
        used += site_of(deed).kind == at->kind && !(is_lie && has_lied(g, faults, i, deed->place));
    }
    return used < sites->allowed->kinds[at->kind].most ||
           (is_lie && has_lied(g, faults, faults->count, at->place));
}

/* ---- Reading a listing ---- */

static uint64_t count_variants(const site_list *sites, const site *at) {
    bytes lies[MOST_LIES_AT_A_CLOCK];
    size_t bits = at->receiver_count < MOST_RECEIVER_BITS ? at->receiver_count : MOST_RECEIVER_BITS;
    if (at->kind == ALLOW_BYZANTINE)
        return 1 + lies_find(sites->lies, sites->known_lies, at->clock, at->truth, lies);
    if (at->kind == ALLOW_LATE) return sites->allowed->longest_delay << sites->allowed->overtakes;
    return UINT64_C(1) << bits;
}

static void offer(site_list *sites, site at, const site *after) {
    const allowance *a = &sites->allowed->kinds[at.kind];
    if (!a->most || at.clock < a->first_clock || at.clock > a->last_clock ||
        (after && in_order(&at, after) <= 0) || !is_open(sites, &sites->run->faults, &at))
        return;
    at.variants = count_variants(sites, &at);
    sites->items = memory_grow(sites->items, &sites->capacity, sites->count + 1, sizeof at);
    sites->items[sites->count++] = at;
}

/* Gives false after the last message of a step. */
static bool next_message(const hunt_case *c, wire_reader *in, uint32_t *direction, bytes *content) {
    uint32_t slot_after = wire_get_below(in, plan_slot_count(&c->plan, 0) + 1);
    if (!slot_after) return false;
    *direction = case_direction(c, slot_after - 1);
    *content = wire_get_bytes(in);
    return true;
}

static uint32_t next_vertex(const hunt_case *c, wire_reader *in) {
    return c->plan.order[wire_get_below(in, c->graph.vertex_count)];
}

/* A step's messages come in the order of its awake vertices. Takes those of the crash's vertex. */
static void take_receivers(site_list *sites, wire_reader *messages, site *crash) {
    const hunt_case *c = sites->run->setting;
    uint32_t direction = 0;
    size_t end = crash->first_receiver = sites->receiver_count;
    for (wire_reader ahead = *messages; next_message(c, &ahead, &direction, &(bytes){0}) &&
                                        fault_sender(&c->graph, direction) == crash->place;) {
        *messages = ahead;
        sites->receivers =
            memory_grow(sites->receivers, &sites->receiver_capacity, end + 1, sizeof direction);
        sites->receivers[end++] = fault_sender(&c->graph, direction ^ 1);
    }
    if (end == crash->first_receiver) return;
    uint32_t *own = sites->receivers + crash->first_receiver;
    qsort(own, end - crash->first_receiver, sizeof *own, order_u32);
    for (size_t i = 0; i < end - crash->first_receiver; i++) /* Parallel edges repeat a receiver. */
        if (i == 0 || own[i] != own[crash->receiver_count - 1])
            own[crash->receiver_count++] = own[i];
    sites->receiver_count += crash->receiver_count;
}

/* A reboot before the first step would change nothing. */
static void read_step(site_list *sites, wire_reader *in, const site *after) {
    const hunt_case *c = sites->run->setting;
    uint64_t clock = wire_get(in);
    for (uint32_t left = wire_get_count(in); left > 0; left--) {
        uint32_t v = next_vertex(c, in);
        if (clock > 0) offer(sites, (site){clock, ALLOW_REBOOT, v}, after);
    }
    wire_reader messages = *in;
    for (site at = {clock}; next_message(c, in, &at.place, &at.truth);)
        for (at.kind = ALLOW_BYZANTINE; at.kind < ALLOW_KINDS; at.kind++) offer(sites, at, after);
    for (uint32_t left = wire_get_count(in); left > 0; left--) {
        site crash = {clock, ALLOW_CRASH, next_vertex(c, in)};
        if (sites->allowed->kinds[ALLOW_CRASH].most) take_receivers(sites, &messages, &crash);
        offer(sites, crash, after);
    }
}

void sites_find(site_list *sites, bool only_later) {
    const struck_list *faults = &sites->run->faults;
    site last = faults->count ? site_of(&faults->items[faults->count - 1]) : (site){0};
    for (wire_reader in = wire_read(buffer_view(&sites->run->listing)); wire_more(&in);)
        read_step(sites, &in, only_later && faults->count ? &last : NULL);
    if (sites->count) qsort(sites->items, sites->count, sizeof *sites->items, in_order);
}

static void skip_vertices(wire_reader *in) {
    for (uint32_t left = wire_get_count(in); left > 0; left--) wire_get(in);
}

void sites_learn_lies(lie_book *book, const trial *run) {
    for (wire_reader in = wire_read(buffer_view(&run->listing)); wire_more(&in);) {
        uint64_t clock = wire_get(&in);
        skip_vertices(&in);
        for (bytes message; next_message(run->setting, &in, &(uint32_t){0}, &message);)
            lies_learn(book, clock, message);
        skip_vertices(&in);
    }
}

double sites_count_variants(const site_list *sites) {
    double count = 0;
    for (size_t i = 0; i < sites->count; i++) count += (double)sites->items[i].variants;
    return count;
}

void sites_free(site_list *sites) {
    free(sites->items);
    free(sites->receivers);
}

/* ---- Faults ---- */

/* Each bit of the variant reaches a receiver. A crash that reaches none comes before the step. */
static void strike_crash(const site_list *sites, const site *at, uint64_t variant,
                         struck_list *faults) {
    buffer reached = {0};
    for (size_t i = 0; i < at->receiver_count; i++)
        if (variant >> i % MOST_RECEIVER_BITS & 1)
            buffer_append(&reached, &sites->receivers[at->first_receiver + i], sizeof(uint32_t));
    struck_fault deed = {at->clock, .order = variant ? ORDER_LAST_STEP : ORDER_CRASH, at->place};
    struck_add(faults, deed, buffer_view(&reached));
    buffer_free(&reached);
}

/* The last variant of a lie is silence. */
void sites_strike(const site_list *sites, const site *at, uint64_t variant, struck_list *faults) {
    static const message_effect effects[ALLOW_KINDS] = {[ALLOW_BYZANTINE] = EFFECT_FORGE,
                                                        [ALLOW_DROP] = EFFECT_LOSE,
                                                        [ALLOW_LATE] = EFFECT_LATE,
                                                        [ALLOW_DUPLICATE] = EFFECT_DUPLICATE};
    struck_fault deed = {at->clock, effects[at->kind], .place = at->place};
    bytes detail = {0}, lies[MOST_LIES_AT_A_CLOCK];
    if (at->kind == ALLOW_CRASH) {
        strike_crash(sites, at, variant, faults);
        return;
    }
    if (at->kind == ALLOW_REBOOT) {
        deed.order = ORDER_REBOOT;
    } else if (at->kind == ALLOW_LATE) {
        deed.delay = (uint32_t)(1 + variant % sites->allowed->longest_delay);
        deed.overtake = variant >= sites->allowed->longest_delay;
    } else if (at->kind == ALLOW_BYZANTINE) {
        deed.silences =
            variant >= lies_find(sites->lies, sites->known_lies, at->clock, at->truth, lies);
        if (!deed.silences) detail = lies[variant];
    }
    struck_add(faults, deed, detail);
}

/* A crash is the more likely the more it can cut off. */
static uint64_t weight_of(const site *at) { return 1 + at->receiver_count; }

void sites_strike_at_random(const site_list *sites, random_stream *random, struck_list *faults) {
    enum { ATTEMPTS = 16 };
    uint64_t total = 0;
    for (size_t i = 0; i < sites->count; i++) total += weight_of(&sites->items[i]);
    for (int attempt = 0; total && attempt < ATTEMPTS; attempt++) {
        const site *at = sites->items;
        for (uint64_t left = random_below(random, total); left >= weight_of(at);)
            left -= weight_of(at++);
        if (!is_open(sites, faults, at)) continue;
        sites_strike(sites, at, random_below(random, at->variants), faults);
        struck_finish(faults, TIMER_NEVER);
        return;
    }
}
