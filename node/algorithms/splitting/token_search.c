/* Each source grows a pseudo-tree. A level has three waves along it:
 *
 *   TOKEN   walks down until it splits, runs out of steps, or reaches a vertex where it can end;
 *   REPORT  goes up, with the number of resting tokens, or with the news of an endpoint;
 *   KEEP    goes down to the tokens that walk again in the next level.
 *
 * A source that hears of an endpoint sends CLAIM in place of KEEP. If the endpoint has room it
 * answers FLIP, which augments the path on its way up. */
#include "splitting/token_search.h"

#include <string.h>

#include "common/arithmetic.h"
#include "common/ports.h"

enum { TOKEN, REPORT, KEEP, CLAIM, FLIP };

/* A vertex's place in one pseudo-tree. It is known by the port that the token came in on. */
typedef struct {
    uint32_t children, child_port[2];
    uint64_t child_tokens[2];
    uint32_t awaited; /* Reports. */
    bool found;       /* An endpoint lies here, or behind child_port[0]. */
    bool walks_next;  /* A token rests here and was kept. */
} branch;

struct token_search {
    sides *sides;
    const search_plan *plan;
    uint32_t root;       /* The index of the source's own branch, past those of the ports. */
    branch *branches;    /* By incoming port. */
    uint32_t *branch_of; /* By outgoing port, or CLEAVE_NONE. */
    uint32_t next_port;  /* No earlier one is free to hand out. */
    uint32_t slack;      /* Heavy ports beyond one for each token that could still come. */
    uint32_t room[2];
    uint32_t level;
    uint64_t level_end, budget;
    uint64_t tokens_wanted; /* L_{i+1}. */
    bool has_walkers;
};

static bool paper(const token_search *t) { return cleave_known(t->sides->v)->paper_constants; }

static double log_edges(const cleave_vertex *v) { return log_base(1.5, cleave_known(v)->edges); }

/* ---- The schedule ---- */

static uint64_t depth_after(const cleave_vertex *v, const search_plan *plan, uint32_t levels) {
    return smaller(cleave_multiply(v, plan->steps, levels), plan->max_depth);
}

static uint64_t level_rounds(const cleave_vertex *v, const search_plan *plan, uint32_t level) {
    uint64_t up_and_down = cleave_multiply(v, 2, depth_after(v, plan, level + 1));
    return cleave_add(v, plan->steps, up_and_down + 1);
}

search_plan token_search_plan(const cleave_vertex *v, uint32_t max_degree, double eps) {
    double log_m = log_edges(v);
    uint64_t longest = (uint64_t)cleave_known(v)->edges + 1;
    bool literal = cleave_known(v)->paper_constants;
    search_plan plan = {
        .max_degree = max_degree,
        .levels = (uint32_t)smaller(cleave_setting_uint(v, "levels", round_up(log_m)), MAX_LEVELS),
        .steps = cleave_setting_uint(v, "steps",
                                     literal ? round_up(16.0 / 3 * log_m * log_m / eps) : longest),
        .max_depth = literal ? CLEAVE_NEVER : longest};
    plan.rounds = depth_after(v, &plan, plan.levels); /* For the last FLIP. */
    for (uint32_t level = 0; level < plan.levels; level++)
        plan.rounds = cleave_add(v, plan.rounds, level_rounds(v, &plan, level));
    return plan;
}

/* How many tokens may split here in this level. With practical constants none splits in the last
 * one, so there every token walks on until it can end. */
static uint64_t level_budget(const token_search *t) {
    const cleave_vertex *v = t->sides->v;
    double spare = 2.0 * t->sides->cap - t->plan->max_degree; /* 2t - d - 2 */
    uint64_t practical = t->level + 1 < t->plan->levels ? t->slack : 0;
    return cleave_setting_uint(v, "budget",
                               paper(t) ? (uint64_t)(fmax(spare, 0) / log_edges(v)) : practical);
}

static void enter_level(token_search *t, uint32_t level) {
    t->level = level;
    t->level_end += level_rounds(t->sides->v, t->plan, level);
    t->tokens_wanted = 2 * divide_up(3 * t->tokens_wanted, 4);
    t->budget = level_budget(t);
}

/* ---- Going up ---- */

static void keep(token_search *t, uint32_t at, uint64_t tokens);
static void claim(token_search *t, uint32_t at);

static void decide(token_search *t, uint64_t tokens) {
    static const char *const reached[] = {"searches_level_2", "searches_level_3"};
    cleave_vertex *v = t->sides->v;
    if (t->branches[t->root].found) {
        cleave_count(v, "paths_found", 1);
        claim(t, t->root);
    } else if (t->level + 1 < t->plan->levels && tokens >= (paper(t) ? t->tokens_wanted : 1)) {
        if (t->level < 2) cleave_count(v, reached[t->level], 1);
        keep(t, t->root, smaller(tokens, t->tokens_wanted));
    }
}

static void report(token_search *t, uint32_t at, uint64_t tokens) {
    if (at == t->root)
        decide(t, tokens);
    else
        cleave_send(t->sides->v, at, REPORT, t->branches[at].found, tokens);
}

static void on_report(token_search *t, uint32_t port, bool found, uint64_t tokens) {
    uint32_t at = t->branch_of[port];
    if (at == CLEAVE_NONE || t->branches[at].awaited == 0) return;
    branch *b = &t->branches[at];
    b->child_tokens[b->child_port[0] != port] = tokens;
    b->awaited = found ? 0 : b->awaited - 1;
    b->found = found;
    if (found) b->child_port[0] = port;
    if (b->awaited == 0) report(t, at, b->child_tokens[0] + b->child_tokens[1]);
}

static void flip(token_search *t, uint32_t at) {
    if (at == t->root) {
        cleave_count(t->sides->v, "augmenting_paths", 1);
    } else if (at != CLEAVE_NONE) {
        t->sides->flipped[at] = true;
        cleave_send(t->sides->v, at, FLIP);
    }
}

/* ---- Going down ---- */

static bool grant_port(token_search *t, uint32_t at) {
    const sides *s = t->sides;
    while (t->next_port < t->root && s->side[t->next_port] != sides_heavy(s)) t->next_port++;
    if (t->next_port == t->root) return false;
    branch *b = &t->branches[at];
    t->branch_of[t->next_port] = at;
    b->child_port[b->children++] = t->next_port++;
    return true;
}

static void walk(token_search *t, uint32_t at, uint64_t steps) {
    branch *b = &t->branches[at];
    *b = (branch){0};
    if (!grant_port(t, at)) report(t, at, 0);
    bool splits = t->budget > 0 && t->slack > 0 && grant_port(t, at);
    if (splits) {
        t->budget--;
        t->slack--;
        cleave_count(t->sides->v, "token_splits", 1);
    }
    b->awaited = b->children;
    for (uint32_t i = 0; i < b->children; i++)
        cleave_send(t->sides->v, b->child_port[i], TOKEN, splits ? 0 : steps - 1);
}

static void on_token(token_search *t, uint32_t port, uint64_t steps) {
    t->branches[port].found = !sides_passes_on(t->sides, port);
    if (t->branches[port].found || steps == 0)
        report(t, port, 1);
    else
        walk(t, port, steps);
}

static void keep(token_search *t, uint32_t at, uint64_t tokens) {
    branch *b = &t->branches[at];
    if (b->children == 0) b->walks_next = t->has_walkers = true;
    for (uint32_t i = 0; i < b->children; i++) {
        uint64_t share = smaller(tokens, b->child_tokens[i]);
        tokens -= share;
        b->child_tokens[i] = 0;
        b->awaited += share > 0;
        if (share) cleave_send(t->sides->v, b->child_port[i], KEEP, share);
    }
}

static void claim(token_search *t, uint32_t at) {
    const branch *b = &t->branches[at];
    if (b->found && b->children) {
        cleave_send(t->sides->v, b->child_port[0], CLAIM);
    } else if (b->found && t->room[t->sides->side[at]] > 0) {
        t->room[t->sides->side[at]]--;
        if (paper(t)) t->room[0] = t->room[1] = 0; /* There an endpoint accepts one path only. */
        flip(t, at);
    }
}

/* ---- One search ---- */

static void read_item(token_search *t, cleave_message *m) {
    uint64_t kind = cleave_take(m);
    if (kind == TOKEN) on_token(t, m->port, cleave_take(m));
    if (kind == KEEP) keep(t, m->port, cleave_take(m));
    if (kind == CLAIM) claim(t, m->port);
    if (kind == REPORT) {
        bool found = cleave_take(m);
        on_report(t, m->port, found, cleave_take(m));
    }
    if (kind == FLIP) {
        t->sides->flipped[m->port] = true;
        flip(t, t->branch_of[m->port]);
    }
}

static void read_mail(token_search *t) {
    for (cleave_message m; cleave_next_message(t->sides->v, &m);)
        while (m.size) read_item(t, &m);
}

/* Brings the level up to date, and sends the kept tokens off when theirs begins. */
static void follow_clock(token_search *t) {
    while (cleave_round(t->sides->v) >= t->level_end) {
        enter_level(t, t->level + 1);
        for (uint32_t at = 0; t->has_walkers && at < t->root; at++)
            if (t->branches[at].walks_next) walk(t, at, t->plan->steps);
        t->has_walkers = false;
    }
}

static void reset(token_search *t, uint64_t start) {
    const sides *s = t->sides;
    uint32_t heavy = s->count[sides_heavy(s)], claimed = t->root - heavy + (sides_excess(s) > 0);
    if (!t->branches) { /* Most vertices never see a token. */
        t->branches = cleave_alloc(s->v, (size_t)t->root + 1, sizeof *t->branches);
        t->branch_of = port_groups(s->v);
    }
    memset(t->branches, 0, ((size_t)t->root + 1) * sizeof *t->branches);
    memset(t->branch_of, 0xff, t->root * sizeof *t->branch_of);
    t->next_port = 0;
    t->slack = heavy > claimed ? heavy - claimed : 0;
    t->room[0] = sides_room(s, 0);
    t->room[1] = sides_room(s, 1);
    t->level_end = start;
    t->tokens_wanted = 1;
    t->has_walkers = false;
    enter_level(t, 0);
}

token_search *token_search_create(sides *s, const search_plan *plan) {
    token_search *t = cleave_alloc(s->v, 1, sizeof *t);
    *t = (token_search){.sides = s, .plan = plan, .root = cleave_degree(s->v)};
    return t;
}

bool token_search_run(void *search, uint64_t start) {
    token_search *t = search;
    cleave_vertex *v = t->sides->v;
    uint64_t end = start + t->plan->rounds;
    reset(t, start);
    if (cleave_round(v) == start && sides_excess(t->sides) > 0) {
        cleave_count(v, "sources", 1);
        walk(t, t->root, t->plan->steps);
    }
    while (cleave_round(v) < end) {
        follow_clock(t);
        read_mail(t);
        cleave_wait(v, t->has_walkers ? smaller(t->level_end, end) : end);
    }
    sides_commit(t->sides);
    return t->branches[t->root].found;
}
