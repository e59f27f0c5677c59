/* One phase, with no list of paths:
 *
 *   PROBE   spreads from the sources, breadth first. The edges that it takes are lanes.
 *   TOKEN   starts at an endpoint and goes back toward a source, by the open lane of highest random
 *           priority. A lane carries one token.
 *   CLOSED  goes forward from a vertex that has no way left to a source. A token on that lane has
 *           to try another.
 *
 * When all is quiet, the lanes with tokens form disjoint paths. Every other way from an endpoint
 * with room to a source is closed, so the set is maximal. */
#include "splitting/blocking_flow.h"

#include <string.h>

#include "common/arithmetic.h"
#include "common/schedule.h"

enum { PROBE, TOKEN, CLOSED };
enum { NO_LANE, OPEN, CARRIES, SHUT };

struct blocking_flow {
    sides *sides;
    const flow_plan *plan;
    uint32_t *by_priority; /* The ports. */
    uint8_t *ahead;        /* By port: the lane on which this vertex probed. */
    uint8_t *behind;       /* By port: the lane on which it was probed. */
    uint32_t waiting[2];   /* Tokens that need a lane behind, by the side of that lane. */
    uint32_t supply;       /* Tokens that a source can still take. */
    uint64_t reached_at;   /* The round of the first probe that has to go on. */
};

flow_plan blocking_flow_plan(const cleave_vertex *v, double growth) {
    const cleave_globals *known = cleave_known(v);
    uint64_t enough = round_up(log_base(growth, 2.0 * known->edges)) + 1;
    uint64_t length = cleave_setting_uint(v, "length", smaller(enough, known->vertices));
    /* Luby's algorithm on paths, or the worst case: a token and a closure on every lane in turn. */
    uint64_t rounds = known->paper_constants
                          ? round_up(pow((double)length + 2, 2) * log_base(2, known->vertices))
                          : length + 4 * (uint64_t)known->edges + 2;
    return (flow_plan){length, cleave_setting_uint(v, "phase_rounds", rounds)};
}

uint64_t blocking_flow_rounds(const cleave_vertex *v, const flow_plan *plan) {
    return cleave_multiply(v, plan->length, plan->phase_rounds);
}

/* ---- One phase ---- */

static uint32_t degree(const blocking_flow *f) { return cleave_degree(f->sides->v); }

/* The side on which the paths come in that go on through this vertex. */
static uint64_t passing_side(const blocking_flow *f) { return !sides_heavy(f->sides); }

static void reset(blocking_flow *f) {
    memset(f->ahead, NO_LANE, degree(f));
    memset(f->behind, NO_LANE, degree(f));
    f->waiting[0] = sides_room(f->sides, 0);
    f->waiting[1] = sides_room(f->sides, 1);
    f->supply = sides_excess(f->sides);
    f->reached_at = f->supply ? 0 : CLEAVE_NEVER;
    for (uint32_t port = 0; port < degree(f); port++) {
        uint64_t place = cleave_random_below(f->sides->v, port + 1);
        f->by_priority[port] = f->by_priority[place];
        f->by_priority[place] = port;
    }
}

static void probe(blocking_flow *f) {
    for (uint32_t port = 0; port < degree(f); port++) {
        if (f->sides->side[port] != sides_heavy(f->sides)) continue;
        f->ahead[port] = OPEN;
        cleave_send(f->sides->v, port, PROBE);
    }
}

static void read_item(blocking_flow *f, uint32_t port, uint64_t kind) {
    uint64_t now = cleave_round(f->sides->v);
    if (kind == PROBE) {
        bool passes = sides_passes_on(f->sides, port);
        if (passes) f->reached_at = smaller(f->reached_at, now);
        if (!passes || f->reached_at == now) f->behind[port] = OPEN;
    } else if (kind == TOKEN && f->ahead[port] == OPEN) {
        f->ahead[port] = CARRIES;
        f->waiting[passing_side(f)]++;
    } else if (kind == CLOSED) {
        f->waiting[f->sides->side[port]] += f->behind[port] == CARRIES;
        f->behind[port] = SHUT;
    }
}

/* Tells whether a path that passes through could still reach a source. */
static bool send_tokens(blocking_flow *f) {
    uint32_t taken = (uint32_t)smaller(f->supply, f->waiting[passing_side(f)]);
    f->supply -= taken;
    f->waiting[passing_side(f)] -= taken;
    bool open = f->supply > 0;
    for (const uint32_t *port = f->by_priority; port < f->by_priority + degree(f); port++) {
        uint64_t side = f->sides->side[*port];
        if (f->behind[*port] == OPEN && f->waiting[side] > 0) {
            f->waiting[side]--;
            f->behind[*port] = CARRIES;
            cleave_send(f->sides->v, *port, TOKEN);
        }
        open |= f->behind[*port] == OPEN && side == passing_side(f);
    }
    return open;
}

/* Closes the open lanes ahead, and turns back the waiting tokens, those of lowest priority
 * first. */
static void close_lanes(blocking_flow *f) {
    uint32_t *stuck = &f->waiting[passing_side(f)];
    for (uint32_t i = degree(f); i-- > 0;) {
        uint32_t port = f->by_priority[i];
        bool turns_back = f->ahead[port] == CARRIES && *stuck > 0;
        if (!turns_back && f->ahead[port] != OPEN) continue;
        *stuck -= turns_back;
        f->ahead[port] = SHUT;
        cleave_send(f->sides->v, port, CLOSED);
    }
}

static void augment(blocking_flow *f) {
    uint32_t paths = sides_excess(f->sides) - f->supply;
    if (paths) cleave_count(f->sides->v, "augmenting_paths", paths);
    for (uint32_t port = 0; port < degree(f); port++)
        f->sides->flipped[port] = f->ahead[port] == CARRIES || f->behind[port] == CARRIES;
    sides_commit(f->sides);
}

static void run_phase(blocking_flow *f, uint64_t start, uint64_t length) {
    cleave_vertex *v = f->sides->v;
    uint64_t end = start + f->plan->phase_rounds;
    reset(f);
    if (f->supply && cleave_round(v) == start) probe(f);
    do {
        for (cleave_message m; cleave_next_message(v, &m);)
            while (m.size) read_item(f, m.port, cleave_take(&m));
        uint64_t now = cleave_round(v);
        if (now + 1 >= end) continue; /* An answer would come too late. */
        if (now == f->reached_at && now > start && now - start < length) probe(f);
        if (!send_tokens(f)) close_lanes(f);
    } while (cleave_wait(v, end));
    augment(f);
}

/* ---- All phases ---- */

blocking_flow *blocking_flow_create(sides *s, const flow_plan *plan) {
    blocking_flow *f = cleave_alloc(s->v, 1, sizeof *f);
    *f = (blocking_flow){.sides = s, .plan = plan};
    f->by_priority = cleave_alloc(s->v, degree(f), sizeof *f->by_priority);
    f->ahead = cleave_alloc(s->v, degree(f), 1);
    f->behind = cleave_alloc(s->v, degree(f), 1);
    return f;
}

bool blocking_flow_run(void *search, uint64_t start) {
    blocking_flow *f = search;
    schedule phases = {start, f->plan->phase_rounds, f->plan->length};
    uint32_t excess = sides_excess(f->sides);
    for (uint64_t next = 0;; next++) {
        next = schedule_doze(f->sides->v, &phases, sides_excess(f->sides) ? next : CLEAVE_NEVER);
        if (next == phases.count) return sides_excess(f->sides) < excess;
        run_phase(f, schedule_slot_start(&phases, next), next + 1);
    }
}

void blocking_flow_lower(sides *s, const flow_plan *plan) {
    schedule once = schedule_from_now(s->v, blocking_flow_rounds(s->v, plan), 1);
    blocking_flow_run(blocking_flow_create(s, plan), once.start);
    sides_check(s, "length or phase_rounds");
}
