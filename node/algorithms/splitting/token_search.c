/* A source grows a pseudo-tree for each unit of its excess. A level has three waves along it:
 *
 *   TOKEN   walks down until it splits, runs out of steps, or reaches a vertex where it can end;
 *   REPORT  goes up, with the number of resting tokens, or with the news of an endpoint;
 *   KEEP    goes down to the tokens that walk again in the next level.
 *
 * A source that hears of an endpoint sends CLAIM in place of KEEP. If the endpoint has room it
 * answers FLIP, which augments the path on its way up. */
#include "splitting/token_search.h"

#include "common/arithmetic.h"
#include "common/ports.h"

enum { TOKEN, REPORT, KEEP, CLAIM, FLIP };

enum {
    MAX_LEVELS = 64,
    PRACTICAL_LEVELS = 2,
    SLOW_SEARCHES =
        16, /* In these a token gains a step in every fourth search, and then in each. */
    SEARCHES_PER_SLOW_STEP = 4,
    PATIENT_SEARCHES = 256, /* No source gives up before these, while its tokens gain steps. */
};

/* A vertex's place in one pseudo-tree. Its index is the port that the token came in on. */
typedef struct {
    uint32_t children, child_port[2];
    uint64_t child_tokens[2];
    uint32_t awaited; /* How many children have yet to report. */
    bool reached;     /* A token has come. Only a fault brings a second one. */
    bool found;       /* An endpoint lies here, or behind child_port[0]. */
    bool walks_next;  /* A token rests here and was kept. */
} branch;

typedef struct {
    sides *sides;
    const token_plan *plan;
    search_size size;
    uint32_t first_root;  /* A source's own branches come after those of the ports. */
    branch *branches;     /* By incoming port. */
    uint32_t *branch_of;  /* By outgoing port, or CLEAVE_NONE. */
    uint32_t *free_ports; /* The heavy ports that no token has taken. */
    uint32_t free_count;
    uint64_t salt;  /* Varies the order in which the free ports are handed out. */
    uint32_t slack; /* Heavy ports beyond one for each token that could still come. */
    uint32_t room[2];
    uint32_t level;
    uint64_t level_end, splits_left;
    uint64_t tokens_wanted; /* The paper's L_{i+1}. */
    bool has_walkers;
} token_search;

static double log_edges(const cleave_vertex *v) { return log_base(1.5, cleave_known(v)->edges); }

/* ---- The schedule ---- */

static search_size size_of_search(const token_plan *plan, uint64_t index) {
    uint64_t slow = smaller(index, SLOW_SEARCHES);
    uint64_t steps = plan->first_steps + slow / SEARCHES_PER_SLOW_STEP + (index - slow);
    return (search_size){plan->last.levels, smaller(steps, plan->last.steps)};
}

static uint64_t depth_after(const cleave_vertex *v, const token_plan *plan, uint64_t steps,
                            uint32_t levels) {
    return smaller(cleave_multiply(v, steps, levels), plan->max_depth);
}

static uint64_t level_rounds(const cleave_vertex *v, const token_plan *plan, uint64_t steps,
                             uint32_t level) {
    uint64_t up_and_down = cleave_multiply(v, 2, depth_after(v, plan, steps, level + 1));
    return cleave_add(v, steps, up_and_down + 1);
}

static uint64_t search_rounds(const cleave_vertex *v, const search_series *series, uint64_t index) {
    const token_plan *plan = (const token_plan *)series;
    search_size size = size_of_search(plan, index);
    uint64_t rounds = depth_after(v, plan, size.steps, size.levels); /* For the last FLIP. */
    for (uint32_t level = 0; level < size.levels; level++)
        rounds = cleave_add(v, rounds, level_rounds(v, plan, size.steps, level));
    return rounds;
}

/* How many tokens may split here in this level. With practical constants none splits in the last
 * one, so there every token walks on until it can end. */
static uint64_t allowed_splits(const token_search *t) {
    const cleave_vertex *v = t->sides->v;
    double spare = 2.0 * t->sides->cap - t->plan->max_degree; /* 2t - d - 2 */
    uint64_t practical = t->level + 1 < t->size.levels ? t->slack : 0;
    return cleave_setting_uint(
        v, "budget", t->plan->paper ? (uint64_t)(fmax(spare, 0) / log_edges(v)) : practical);
}

static void enter_level(token_search *t, uint32_t level) {
    t->level = level;
    t->level_end += level_rounds(t->sides->v, t->plan, t->size.steps, level);
    t->tokens_wanted = 2 * divide_up(3 * t->tokens_wanted, 4);
    t->splits_left = allowed_splits(t);
}

/* ---- Going up ---- */

static void keep(token_search *t, uint32_t at, uint64_t tokens);
static void claim(token_search *t, uint32_t at);

static void decide(token_search *t, uint32_t root, uint64_t tokens) {
    static const char *const reached[] = {"searches_level_2", "searches_level_3"};
    cleave_vertex *v = t->sides->v;
    if (t->branches[root].found) {
        cleave_count(v, "paths_found", 1);
        claim(t, root);
    } else if (t->level + 1 < t->size.levels && tokens >= (t->plan->paper ? t->tokens_wanted : 1)) {
        if (t->level < 2) cleave_count(v, reached[t->level], 1);
        keep(t, root, smaller(tokens, t->tokens_wanted));
    }
}

static void report(token_search *t, uint32_t at, uint64_t tokens) {
    if (at >= t->first_root)
        decide(t, at, tokens);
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
    if (at == CLEAVE_NONE) return;
    if (at >= t->first_root) {
        cleave_count(t->sides->v, "augmenting_paths", 1);
        cleave_publish_role(t->sides->v, "flipped a path");
    } else {
        sides_flip(t->sides, at);
        cleave_send(t->sides->v, at, FLIP);
    }
}

/* ---- Going down ---- */

/* The paper lets a vertex hand out its ports in any order. A fixed one would send the tokens of all
 * searches into the same dead ends, and to the same endpoints. */
static bool grant_port(token_search *t, uint32_t at) {
    if (t->free_count == 0) return false;
    uint32_t *drawn = &t->free_ports[(scramble(t->salt + t->free_count) >> 32) % t->free_count];
    branch *b = &t->branches[at];
    t->branch_of[*drawn] = at;
    b->child_port[b->children++] = *drawn;
    *drawn = t->free_ports[--t->free_count];
    return true;
}

static void walk(token_search *t, uint32_t at, uint64_t steps) {
    branch *b = &t->branches[at];
    *b = (branch){.reached = true};
    if (!grant_port(t, at)) report(t, at, 0);
    bool splits = t->splits_left > 0 && t->slack > 0 && grant_port(t, at);
    if (splits) {
        t->splits_left--;
        t->slack--;
        cleave_count(t->sides->v, "token_splits", 1);
    }
    b->awaited = b->children;
    for (uint32_t i = 0; i < b->children; i++)
        cleave_send(t->sides->v, b->child_port[i], TOKEN, splits ? 0 : steps - 1);
}

static void on_token(token_search *t, uint32_t port, uint64_t steps) {
    if (t->branches[port].reached) return;
    t->branches[port].reached = true;
    t->branches[port].found = !sides_passes_on(t->sides, t->sides->side[port]);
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
        if (t->plan->paper)
            t->room[0] = t->room[1] = 0; /* In the paper an endpoint takes one path. */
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
        sides_flip(t->sides, m->port);
        flip(t, t->branch_of[m->port]);
    }
}

static void read_mail(token_search *t) {
    for (cleave_message m; cleave_next_message(t->sides->v, &m);)
        while (m.size) read_item(t, &m);
}

/* Advances the level to match the clock, and starts the kept tokens when a new level begins. */
static void follow_clock(token_search *t) {
    while (cleave_round(t->sides->v) >= t->level_end) {
        enter_level(t, t->level + 1);
        for (uint32_t at = 0; t->has_walkers && at < t->first_root; at++)
            if (t->branches[at].walks_next) walk(t, at, t->size.steps);
        t->has_walkers = false;
    }
}

static token_search open_search(sides *s, const token_plan *plan, uint64_t index, uint32_t roots) {
    cleave_vertex *v = s->v;
    uint32_t degree = cleave_degree(v);
    token_search t = {.sides = s,
                      .plan = plan,
                      .size = size_of_search(plan, index),
                      .first_root = degree,
                      .branches = cleave_alloc(v, (size_t)degree + roots, sizeof(branch)),
                      .branch_of = alloc_none(v, degree),
                      .free_ports = port_groups(v),
                      .salt = scramble(scramble(cleave_child_id(v)) + index),
                      .room = {sides_room(s, 0), sides_room(s, 1)},
                      .tokens_wanted = 1};
    for (uint32_t port = 0; port < degree; port++)
        if (s->side[port] == sides_heavy(s)) t.free_ports[t.free_count++] = port;
    uint32_t claimed = degree - t.free_count + roots;
    t.slack = t.free_count > claimed ? t.free_count - claimed : 0;
    return t;
}

static void run_search(sides *s, const search_series *series, uint64_t index, uint64_t start) {
    cleave_vertex *v = s->v;
    uint64_t end = start + search_rounds(v, series, index);
    uint32_t roots = cleave_round(v) == start ? sides_excess(s) : 0;
    token_search t = open_search(s, (const token_plan *)series, index, roots);
    t.level_end = start;
    enter_level(&t, 0);
    if (roots) cleave_count(v, "sources", roots);
    for (uint32_t root = 0; root < roots; root++) walk(&t, t.first_root + root, t.size.steps);
    while (cleave_round(v) < end) {
        follow_clock(&t);
        read_mail(&t);
        cleave_wait(v, t.has_walkers ? smaller(t.level_end, end) : end);
    }
    cleave_free(t.branches);
    cleave_free(t.branch_of);
    cleave_free(t.free_ports);
    sides_commit(s);
}

/* With practical constants a token can eventually walk m + 1 steps, and then it always reaches an
 * endpoint. From there on each search flips at least one path, and the excess is at most 2m. */
token_plan token_search_plan(const cleave_vertex *v, uint32_t max_degree, double eps) {
    double log_m = log_edges(v);
    uint64_t longest = (uint64_t)cleave_known(v)->edges + 1;
    bool paper = cleave_known(v)->paper_constants;
    search_size last = {PRACTICAL_LEVELS, longest};
    if (paper)
        last = (search_size){(uint32_t)smaller(round_up(log_m), MAX_LEVELS),
                             round_up(16.0 / 3 * log_m * log_m / eps)};
    last.levels = (uint32_t)smaller(cleave_setting_uint(v, "levels", last.levels), MAX_LEVELS);
    last.steps = cleave_setting_uint(v, "steps", last.steps);
    bool steps_grow = !paper && !cleave_setting(v, "steps", NULL);
    search_series series = {search_rounds, run_search, .count = SLOW_SEARCHES + 3 * longest,
                            .give_up_from = CLEAVE_NEVER};
    if (!paper && (!steps_grow || cleave_setting(v, "budget", NULL)))
        series.give_up_from = steps_grow ? PATIENT_SEARCHES : 0;
    return (token_plan){series,     paper,
                        max_degree, steps_grow ? 1 : last.steps,
                        last,       paper ? CLEAVE_NEVER : longest};
}
