#include "hunt/search.h"

#include <math.h>
#include <stdlib.h>

#include "hunt/shrink.h"
#include "hunt/walk.h"
#include "support/memory.h"

/* A search is quick if it has at most this much work, as trials.h counts it. That takes some
 * seconds in C. To start a trial costs some work too, and so does each program of --exec. */
enum { QUICK_WORK = 12000000, TRIAL_WORK = 40, EXEC_WORK = 1000 };

enum {
    FAR_FROM_QUICK = 20, /* A search that is nearer its end makes fewer random runs. */
    MOST_PARENTS = 256,  /* Of a level, this many runs are in memory at a time. */
    MOST_IN_TURN = 4096, /* The runs of a level before the random ones get their turn. */
    MOST_STAGES = 8,     /* A random schedule is run at most this often while it grows, */
    MOST_RANDOM_FAULTS = 64,
    BRANCHES = 8, /* and then gets its last faults in this many ways. */
};

typedef struct {
    tester *tester;
    progress *progress;
    terrain terrain;
    finding *found;
    uint64_t last_level, most_runs;
    double earlier_total, next_total; /* The sizes of the levels before and after this one. */
    uint64_t random_due;              /* How many random runs there should have been by now. */
    random_stream random;
} searcher;

/* The runs of one stream, of which it keeps those that pass if it has room for them. */
typedef struct {
    searcher *searcher;
    size_t made, most;
    unsigned lists;
    bool counts; /* They are new, and not run again for their listings. */
    uint64_t runs_before;
    bool hit_limit;
    trial *kept;
    size_t kept_count;
    bool (*make)(void *source, trial *t);
    void *source;
} series;

/* ---- Sizes ---- */

static double quick_runs(const searcher *s) {
    const hunt_graph *first = &s->terrain.space->graphs[0];
    double start =
        TRIAL_WORK + (first->task.exec ? EXEC_WORK * (double)first->graph.vertex_count : 0);
    return QUICK_WORK / (start + (double)s->tester->work / (double)s->tester->runs);
}

/* The longer the runs, the fewer make a series. */
static size_t series_length(const searcher *s, size_t most) {
    return (size_t)fmin((double)most, 2 + quick_runs(s) * (double)most / 1e5);
}

/* If a run has m sites, level k is about m / k times as large as the one before. */
static double runs_left(const searcher *s) {
    const progress *p = s->progress;
    double left = p->total - p->done, size = p->total;
    double sites = p->level ? (double)p->level * p->total / s->earlier_total : 0;
    for (uint64_t k = p->level + 1; k <= s->last_level && k <= p->level + MOST_RANDOM_FAULTS; k++)
        left += size *= sites / (double)k;
    return left;
}

static bool is_quick(const searcher *s) {
    return runs_left(s) <= fmin(quick_runs(s), (double)(s->most_runs - s->progress->runs));
}

/* ---- Series ---- */

static bool make_next(void *context, trial *t) {
    series *x = context;
    if (x->made == x->most || !x->make(x->source, t)) return false;
    if ((x->hit_limit = x->counts && x->runs_before + x->made >= x->searcher->most_runs)) {
        trial_free(t);
        return false;
    }
    t->lists = x->lists;
    x->made++;
    return true;
}

static void take_passed(void *context, trial *t) {
    series *x = context;
    x->searcher->progress->runs += x->counts;
    terrain_learn(&x->searcher->terrain, t);
    if (!x->kept) return;
    x->kept[x->kept_count++] = *t;
    *t = (trial){0};
}

static stream_end run_series(series *x, void (*take)(void *context, trial *t)) {
    searcher *s = x->searcher;
    x->runs_before = s->progress->runs;
    stream_end end = tester_run(s->tester, (trial_stream){make_next, take, x, x->most}, s->found);
    s->progress->runs += end == STREAM_FAILED;
    if (end != STREAM_PASSED || !x->hit_limit) return end;
    s->progress->cut = CUT_MAX_RUNS;
    return STREAM_CUT;
}

static void free_kept(series *x) {
    for (size_t i = 0; i < x->kept_count; i++) trial_free(&x->kept[i]);
    free(x->kept);
}

/* ---- Random schedules ---- */

/* Gives each parent more faults, in some ways. Without parents it draws cases. */
typedef struct {
    searcher *searcher;
    const series *parents;
    size_t faults, ways, made;
    site_list sites;
} growth;

static bool make_random(void *source, trial *t) {
    growth *g = source;
    searcher *s = g->searcher;
    if (!g->parents->kept) {
        case_key which = case_key_draw(s->terrain.space, &s->random);
        *t = terrain_start(&s->terrain, &which);
        case_key_free(&which);
        return true;
    }
    const trial *parent = &g->parents->kept[g->made / g->ways];
    if (g->made++ % g->ways == 0) {
        sites_free(&g->sites);
        g->sites = terrain_sites(&s->terrain, parent, false);
    }
    *t = trial_copy(parent);
    for (size_t i = 0; i < g->faults; i++)
        sites_strike_at_random(&g->sites, &s->random, &t->faults);
    return true;
}

/* It learns no lies, since the trials that are being made use them. */
static void take_random(void *context, trial *t) {
    series *x = context;
    x->searcher->progress->random_runs++;
    t->lists = 0;
    take_passed(x, t);
}

/* A fault changes the steps that follow, so a schedule is run again as it grows. */
static stream_end run_random(searcher *s) {
    size_t depth = s->last_level <= MOST_RANDOM_FAULTS
                       ? s->last_level
                       : 1 + random_below(&s->random, MOST_RANDOM_FAULTS);
    size_t stages = depth < MOST_STAGES ? depth : MOST_STAGES;
    size_t width = series_length(s, MOST_IN_TURN / BRANCHES);
    series parents = {0};
    stream_end end = STREAM_PASSED;
    for (size_t stage = 0; stage <= stages && end == STREAM_PASSED; stage++) {
        bool is_last = stage == stages;
        growth g = {s, &parents, stage ? depth * stage / stages - depth * (stage - 1) / stages : 0,
                    is_last ? BRANCHES : 1};
        series x = {s,
                    .most = width * g.ways,
                    is_last ? 0 : sites_need(s->terrain.allowed),
                    true,
                    .kept = is_last ? NULL : memory_zeroed(width, sizeof(trial)),
                    .make = make_random,
                    &g};
        end = run_series(&x, take_random);
        sites_free(&g.sites);
        free_kept(&parents);
        parents = x;
    }
    free_kept(&parents);
    s->progress->random_runs += end == STREAM_FAILED;
    return end;
}

/* ---- Levels ---- */

static bool make_from_walk(void *source, trial *t) { return walk_next(source, t); }

static void take_leaf(void *context, trial *t) {
    searcher *s = ((series *)context)->searcher;
    take_passed(context, t);
    s->progress->done++;
    if (!t->lists) return;
    site_list sites = terrain_sites(&s->terrain, t, true);
    s->next_total += sites_count_variants(&sites);
    sites_free(&sites);
}

/* From now on the search is only for a counterexample with fewer faults, and only for a while. */
static void look_below(searcher *s, size_t faults) {
    s->last_level = faults - 1;
    s->most_runs =
        (uint64_t)fmin((double)s->most_runs, (double)s->progress->runs + 2 * quick_runs(s));
}

/* A random run that fails may have more faults than are needed. The levels below it then go on,
 * if that is quick. */
static stream_end narrow_down(searcher *s) {
    shrink(s->tester, s->found);
    size_t count = s->found->trial.faults.count;
    if (s->progress->cut || count <= s->progress->level) return STREAM_CUT;
    look_below(s, count);
    return is_quick(s) ? STREAM_PASSED : STREAM_CUT;
}

static stream_end take_random_turn(searcher *s, size_t runs) {
    bool has_only_begun = s->progress->runs < series_length(s, MOST_IN_TURN);
    if (s->found->trial.setting || has_only_begun || is_quick(s)) return STREAM_PASSED;
    s->random_due += runs_left(s) > FAR_FROM_QUICK * quick_runs(s) ? runs : runs / 4;
    stream_end end = STREAM_PASSED;
    while (end == STREAM_PASSED && s->progress->random_runs < s->random_due) end = run_random(s);
    return end == STREAM_FAILED ? narrow_down(s) : end;
}

static bool make_without_faults(void *source, trial *t) {
    trial lossy = {0};
    if (!walk_next(source, &lossy)) return false;
    *t = (trial){case_open(&lossy.setting->key, false)};
    trial_free(&lossy);
    return true;
}

/* The vertices of a hunt with faults are told of them, even in level 0. So each case is also run as
 * it is without any, by a second walk. */
static stream_end run_leaves(searcher *s, walk *w) {
    bool runs_twice = s->progress->level == 0 && allowed_depth(s->terrain.allowed);
    walk second = runs_twice ? walk_through_cases(&s->terrain) : (walk){0};
    stream_end end = STREAM_PASSED;
    while (end == STREAM_PASSED && !w->has_ended) {
        size_t most = series_length(s, MOST_IN_TURN);
        unsigned lists = s->progress->level < s->last_level ? sites_need(s->terrain.allowed) : 0;
        series plain = {s, .most = most, .make = make_without_faults, &second};
        series x = {s, .most = most, lists, true, .make = make_from_walk, w};
        if (runs_twice) end = run_series(&plain, take_passed);
        if (end == STREAM_PASSED) end = run_series(&x, take_leaf);
        if (end == STREAM_PASSED) end = take_random_turn(s, x.made);
    }
    walk_free(&second);
    return end;
}

/* The schedules of the walk have `depth` faults. */
static stream_end explore(searcher *s, walk w, uint64_t depth) { // NOLINT(misc-no-recursion)
    stream_end end = depth == s->progress->level ? run_leaves(s, &w) : STREAM_PASSED;
    while (end == STREAM_PASSED && !w.has_ended) {
        size_t most = series_length(s, MOST_PARENTS);
        series x = {s,
                    .most = most,
                    sites_need(s->terrain.allowed),
                    .kept = memory_zeroed(most, sizeof(trial)),
                    .make = make_from_walk,
                    &w};
        end = run_series(&x, take_passed);
        if (end == STREAM_PASSED && x.kept_count)
            end = explore(s, walk_from(&s->terrain, x.kept, x.kept_count), depth + 1);
        free_kept(&x);
    }
    walk_free(&w);
    return end;
}

static void begin_levels(searcher *s) {
    progress *p = s->progress;
    p->repeated_runs = p->runs - p->random_runs;
    p->level = 0;
    p->total = cases_count(s->terrain.space);
    p->done = s->next_total = 0;
}

/* The levels so far lack a lie that a run with faults has taught, so they begin again. */
static stream_end run_levels(searcher *s) {
    progress *p = s->progress;
    for (begin_levels(s);;) {
        stream_end end = explore(s, walk_through_cases(&s->terrain), 0);
        if (end != STREAM_PASSED) return end;
        if (terrain_use_new_lies(&s->terrain) && p->level > 0) {
            begin_levels(s);
            continue;
        }
        s->earlier_total = fmax(p->done, 1);
        p->total = s->next_total;
        p->done = s->next_total = 0;
        if (p->level++ == s->last_level || p->total == 0) return STREAM_PASSED;
    }
}

/* With the lies that were learned on the way to a counterexample, fewer faults may do. */
static void shrink_and_look_below(searcher *s) {
    do {
        shrink(s->tester, s->found);
        size_t count = s->found->trial.faults.count;
        if (s->progress->cut || count < 2 || !terrain_use_new_lies(&s->terrain)) return;
        look_below(s, count);
    } while (run_levels(s) == STREAM_FAILED);
}

static stream_end probe_first_case(searcher *s) {
    case_key which = case_key_first(s->terrain.space);
    trial first = terrain_start(&s->terrain, &which);
    stream_end end = tester_probe(s->tester, &first, s->found);
    s->progress->runs += end == STREAM_FAILED;
    trial_free(&first);
    case_key_free(&which);
    return end;
}

void search(tester *t, const case_space *space, const allowed_faults *allowed, uint64_t max_runs,
            finding *found) {
    progress *p = t->progress;
    searcher s = {t,
                  p,
                  terrain_open(space, allowed),
                  found,
                  allowed_depth(allowed),
                  max_runs ? max_runs : UINT64_MAX,
                  .random = random_open(space->seeds.ranges[0].first, STREAM_HUNT)};
    p->total = cases_count(space);
    stream_end end = probe_first_case(&s);
    if (end == STREAM_PASSED) end = run_levels(&s);
    if (end == STREAM_FAILED) shrink_and_look_below(&s);
    p->lacks_lies = terrain_use_new_lies(&s.terrain) || terrain_lacks_lies(&s.terrain);
    p->exhaustive =
        end == STREAM_PASSED && !found->trial.setting && !p->lacks_lies && !p->is_erratic;
    terrain_free(&s.terrain);
}
