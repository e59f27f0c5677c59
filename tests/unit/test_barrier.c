/* The barrier and the plan, with no socket: who is released, when, and with what mail. */
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

#include "run/plan/barrier.h"

/* Three processes in a path: 0 - 1 - 2. */
static uint32_t first_end[] = {0, 1, 3, 4};
static link_end ends[] = {{1, 1}, {0, 0}, {2, 3}, {1, 2}};
static const plan path = {.process_count = 3, .first_end = first_end, .ends = ends};

typedef struct {
    unsigned released; /* A bit per process. */
    unsigned mail[3];  /* A bit per link. */
} step;

static void note(void *context, uint32_t process, const uint32_t *links, uint32_t count) {
    step *s = context;
    assert_false(s->released >> process & 1);
    s->released |= 1U << process;
    for (uint32_t i = 0; i < count; i++) s->mail[process] |= 1U << links[i];
}

static step advance(barrier *b) {
    step s = {0};
    assert_int_equal(b->awaited, 0);
    assert_int_equal(barrier_look_ahead(b), BARRIER_OPEN);
    barrier_advance(b, note, &s);
    return s;
}

static int start(void **state) {
    static barrier b;
    barrier_init(&b, &path);
    *state = &b;
    return advance(&b).released == 07 && b.clock == 0 && b.step == 1 ? 0 : -1;
}

static int finish(void **state) {
    barrier_free(*state);
    return 0;
}

static void arrive_all(barrier *b, uint64_t wake0, uint64_t wake1, uint64_t wake2) {
    assert_true(barrier_arrive(b, 0, wake0, 1));
    assert_true(barrier_arrive(b, 1, wake1, 1));
    assert_true(barrier_arrive(b, 2, wake2, 1));
}

static void only_those_with_mail_are_released(void **state) {
    assert_true(barrier_post(*state, 2, 0));
    arrive_all(*state, 50, TIMER_NEVER, 50);
    step s = advance(*state);
    assert_int_equal(((barrier *)*state)->clock, 1);
    assert_int_equal(s.released, 02);
    assert_int_equal(s.mail[1], 02);
}

static void the_clock_jumps_over_silence(void **state) {
    barrier *b = *state;
    arrive_all(b, 1ULL << 62, 10000000000, 10000000000);
    assert_int_equal(advance(b).released, 06);
    assert_int_equal(b->clock, 10000000000);
    assert_int_equal(b->step, 2);
}

static void mail_and_a_timer_release_once(void **state) {
    assert_true(barrier_post(*state, 0, 0));
    assert_true(barrier_post(*state, 2, 0));
    arrive_all(*state, 1, 1, 2);
    step s = advance(*state);
    assert_int_equal(s.released, 03);
    assert_int_equal(s.mail[1], 03);
}

static void a_later_arrival_replaces_the_timer(void **state) {
    barrier *b = *state;
    assert_true(barrier_post(b, 0, 0));
    arrive_all(b, 90, 5, 90);
    advance(b);
    assert_true(barrier_arrive(b, 1, 70, 1));
    assert_int_equal(advance(b).released, 02);
    assert_int_equal(b->clock, 70);
}

static void it_finishes_when_every_vertex_has_returned(void **state) {
    assert_true(barrier_post(*state, 0, 0));
    for (uint32_t p = 0; p < 3; p++) assert_true(barrier_arrive(*state, p, TIMER_NEVER, 0));
    assert_int_equal(barrier_look_ahead(*state), BARRIER_FINISHED);
}

static void it_stalls_when_nothing_can_wake_a_vertex(void **state) {
    arrive_all(*state, TIMER_NEVER, TIMER_NEVER, TIMER_NEVER);
    assert_int_equal(barrier_look_ahead(*state), BARRIER_STALLED);
}

static void impossible_reports_are_refused(void **state) {
    assert_false(barrier_post(*state, 0, 1));
    assert_true(barrier_post(*state, 1, 0));
    assert_false(barrier_post(*state, 1, 0));
    assert_false(barrier_arrive(*state, 0, 0, 1));
    assert_true(barrier_arrive(*state, 0, 1, 1));
    assert_false(barrier_arrive(*state, 0, 1, 1));
    assert_false(barrier_post(*state, 0, 0));
}

static void timers_leave_in_order(void **state) {
    (void)state;
    enum { COUNT = 500 };
    timer t[COUNT] = {{0}};
    uint64_t due[COUNT], x = 1;
    timers queue = {0};
    for (int i = 0; i < 4 * COUNT; i++) {
        x = x * 6364136223846793005 + 1442695040888963407;
        int which = i < COUNT ? i : (int)(x >> 40) % COUNT;
        due[which] = x >> 61 ? x >> 20 & 63 : TIMER_NEVER;
        timers_set(&queue, &t[which], due[which], which);
    }
    for (uint64_t now = 0; now < 64; now++) {
        for (int i = 0; i < COUNT; i++)
            if (due[i] == now) assert_ptr_equal(timers_pop(&queue, now), &t[i]);
        assert_null(timers_pop(&queue, now));
    }
    assert_int_equal(timers_next_due(&queue), TIMER_NEVER);
    timers_free(&queue);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test_setup_teardown(only_those_with_mail_are_released, start, finish),
        cmocka_unit_test_setup_teardown(the_clock_jumps_over_silence, start, finish),
        cmocka_unit_test_setup_teardown(mail_and_a_timer_release_once, start, finish),
        cmocka_unit_test_setup_teardown(a_later_arrival_replaces_the_timer, start, finish),
        cmocka_unit_test_setup_teardown(it_finishes_when_every_vertex_has_returned, start, finish),
        cmocka_unit_test_setup_teardown(it_stalls_when_nothing_can_wake_a_vertex, start, finish),
        cmocka_unit_test_setup_teardown(impossible_reports_are_refused, start, finish),
        cmocka_unit_test(timers_leave_in_order),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
