/* The coordinator's formulas for the paper's schedules, against the algorithms themselves. A vertex
 * without edges sleeps through the same schedule as any other, so one engine can time it. */
#include <math.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

#include <cmocka.h>

#include "built_in.h"
#include "catalog/catalog.h"
#include "engine/engine.h"
#include "engine/vertex.h"
#include "support/number.h"
#include "support/random.h"

static const char *const methods[][2] = {
    {"edge-color", "deterministic"}, {"split", "deterministic"}, {"split", "randomized"},
    {"orient", "deterministic"},     {"orient", "randomized"},   {"low-outdegree", "flow"},
    {"pseudoforests", "flow"},
};

static void send_nothing(void *context, letter *letters, uint32_t count) {
    (void)context, (void)letters;
    assert_int_equal(count, 0);
}

/* Gives INFINITY if the clock overflows. */
static double time_vertex(const graph *g, const task *t) {
    char name[64];
    snprintf(name, sizeof name, "%s/%s", t->problem->name, t->method->name);
    engine_setting given = {(char *)t->settings->key, (char *)t->settings->value};
    engine e = {.program = built_in_find(name),
                .globals = {.vertices = g->vertex_count,
                            .id_limit = g->vertex_count,
                            .edges = g->edge_count,
                            .max_degree = g->max_degree,
                            .arboricity = 1,
                            .eps = {t->eps_e9, BILLION},
                            .paper_constants = true},
                .settings = &given,
                .setting_count = t->setting_count};
    engine_reserve(&e, 1, 0);
    engine_add_vertex(&e, 0, 0);
    for (uint64_t clock = 0; engine_step(&e, clock, send_nothing, NULL) && e.running;)
        clock = engine_next_wake(&e);
    double rounds = e.running ? INFINITY : (double)e.clock;
    if (e.running) {
        arena_clear(&e.vertices->vertex->memory);
        fiber_destroy(&e.vertices->vertex->fiber);
        free(e.vertices->vertex);
        free(e.failure.text);
        e.running = 0;
    }
    engine_release(&e);
    return rounds;
}

static void the_formulas_give_the_real_schedules(void **state) {
    static const setting settings[] = {{"depth", "2"},
                                       {"searches", "3"},
                                       {"levels", "5"},
                                       {"steps", "999"},
                                       {"copy_degree", "9"},
                                       {"length", "70"},
                                       {"phase_rounds", "4000000000"}};
    (void)state;
    random_stream chance = random_open(1, 0);
    unsigned overflows = 0;
    for (unsigned i = 0; i < 2000; i++) {
        graph g = {.max_degree = 3 + random_below(&chance, 4U << random_below(&chance, 20))};
        g.vertex_count = g.max_degree + 1 + random_below(&chance, 100000);
        g.edge_count = g.vertex_count * (1 + random_below(&chance, 50));
        task t = {.eps_e9 = (1 + random_below(&chance, 999)) * 1000000 >> 4 * (i % 3),
                  .paper_constants = true,
                  .settings = {settings[random_below(&chance, 7)]},
                  .setting_count = random_below(&chance, 2)};
        assert_true(problem_choose(&t, methods[i % 7][0], methods[i % 7][1], &(error){0}));
        double formula = t.method->paper_schedule(&g, &t), real = time_vertex(&g, &t);
        double outside_searches = i % 7 == 0 ? 12.0 * g.max_degree + 50 : 2;
        overflows += formula >= 0x1p63;
        if (formula >= 0x1p63 ? isfinite(real)
                              : fabs(real - formula) > outside_searches + formula * 1e-9)
            fail_msg("case %u: the formula gives %g rounds, and the vertex %g", i, formula, real);
    }
    assert_in_range(overflows, 20, 1000);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(the_formulas_give_the_real_schedules)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
