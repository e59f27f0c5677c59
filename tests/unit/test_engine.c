/* The engine runs a star in one process, and the tests play the barrier.
 *
 * A failed assertion jumps, which must not happen on a fiber. So the programs write what they see
 * to a log, and each test compares the log of each step. */
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

#include <inttypes.h>

#include "engine/edge_ids.h"
#include "engine/engine.h"

/* The hub has ID 0. Its port p leads to the leaf with ID p + 1, whose slot is LEAVES + p. */
enum { LEAVES = 3, SLOTS = 2 * LEAVES };

static cleave_program *hub_program, *leaf_program;
static error step_log;

static void by_role(cleave_vertex *v) { (cleave_id(v) == 0 ? hub_program : leaf_program)(v); }

static void open_star(engine *e, cleave_program *hub, cleave_program *leaf) {
    hub_program = hub;
    leaf_program = leaf;
    *e = (engine){
        .program = by_role,
        .sharing = STACKS_BY_ANCESTRY,
        .globals = {
            .vertices = LEAVES + 1, .edges = LEAVES, .multiplicity = 1, .id_limit = LEAVES + 1}};
    engine_reserve(e, LEAVES + 1, SLOTS);
    engine_add_vertex(e, 0, LEAVES);
    for (uint32_t port = 0; port < LEAVES; port++) {
        engine_add_vertex(e, port + 1, 1);
        e->edge_ids[port] = engine_edge_id(e, 0, port + 1, 0);
        e->edge_ids[LEAVES + port] = engine_edge_id(e, port + 1, 0, 0);
        e->post.routes[port] = (route){LINK_SELF, LEAVES + port};
        e->post.routes[LEAVES + port] = (route){LINK_SELF, port};
    }
}

static void assert_over(const engine *e) {
    assert_int_equal(e->running, 0);
    assert_int_equal(engine_next_wake(e), CLEAVE_NEVER);
    assert_false(engine_awaits_quiet(e));
}

static void close_star(engine *e) {
    assert_over(e);
    engine_release(e);
}

static void carry(void *context, letter *letters, uint32_t count) {
    post *p = context;
    for (letter *l = letters; l < letters + count; l++) post_move(p, p->routes[l->slot].slot, l);
}

/* Logs the vertex's ID and its inbox: "0[1:7 2:8]" has the word 7 at port 1 and 8 at port 2. */
static void log_inbox(cleave_vertex *v) {
    const char *gap = "";
    error_append(&step_log, "%s%u[", *step_log.text ? " " : "", cleave_id(v));
    for (cleave_message m; cleave_next_message(v, &m); gap = " ") {
        error_append(&step_log, "%s%u", gap, m.port);
        while (m.size) error_append(&step_log, ":%" PRIu64, cleave_take(&m));
    }
    error_append(&step_log, "]");
}

/* Runs the step that the engine asks for, which has to be the one at `clock`. Gives its log. */
static const char *step(engine *e, uint64_t clock) {
    assert_int_equal(engine_next_wake(e), clock);
    step_log = (error){""};
    assert_true(engine_step(e, clock, carry, &e->post));
    return step_log.text;
}

static const char *first_step(engine *e) {
    step_log = (error){""};
    assert_true(engine_step(e, 0, carry, &e->post));
    return step_log.text;
}

/* A message from another process. A word below 128 is one byte. */
static bool deliver(engine *e, uint32_t slot, uint8_t word) {
    return post_deliver(&e->post, slot, (bytes){&word, 1});
}

/* ---- Programs that several tests use ---- */

static void return_at_once(cleave_vertex *v) { (void)v; }

static void log_one_inbox(cleave_vertex *v) {
    cleave_wait(v, CLEAVE_NEVER);
    log_inbox(v);
}

/* Leaf i sends its ID at clock 10 i. */
static void send_in_turn(cleave_vertex *v) {
    cleave_sleep_until(v, 10 * (uint64_t)cleave_id(v));
    cleave_send(v, 0, cleave_id(v));
}

static void log_until_quiet(cleave_vertex *v) {
    while (cleave_wait_quiet(v)) log_inbox(v);
    log_inbox(v);
}

/* ---- Delivery ---- */

static void send_once_and_log_three_rounds(cleave_vertex *v) {
    cleave_broadcast(v, 10 + cleave_id(v));
    for (int round = 0; round < 3; round++) {
        if (round) cleave_next_round(v);
        log_inbox(v);
    }
}

/* The leaves run after the hub, so they would see its message if it came too soon. */
static void a_message_is_in_the_inbox_in_the_next_step_only(void **state) {
    (void)state;
    engine e;
    open_star(&e, send_once_and_log_three_rounds, send_once_and_log_three_rounds);
    assert_string_equal(first_step(&e), "0[] 1[] 2[] 3[]");
    assert_string_equal(step(&e, 1), "0[0:11 1:12 2:13] 1[0:10] 2[0:10] 3[0:10]");
    assert_string_equal(step(&e, 2), "0[] 1[] 2[] 3[]");
    close_star(&e);
}

static void mail_is_read_in_port_order_however_it_arrives(void **state) {
    (void)state;
    engine e;
    open_star(&e, log_one_inbox, log_one_inbox);
    first_step(&e);
    for (uint32_t slot = SLOTS; slot-- > 0;) assert_true(deliver(&e, slot, 20 + slot));
    assert_false(deliver(&e, 1, 99));
    assert_string_equal(step(&e, 1), "0[0:20 1:21 2:22] 1[0:23] 2[0:24] 3[0:25]");
    close_star(&e);
}

static void send_in_pieces(cleave_vertex *v) {
    cleave_send(v, 2, 1);
    cleave_broadcast(v, 2);
    for (int i = 0; i < 3; i++) cleave_send(v, 2, UINT64_C(1) << 32);
}

static void the_sends_of_a_round_make_one_message(void **state) {
    (void)state;
    engine e;
    open_star(&e, send_in_pieces, log_one_inbox);
    first_step(&e);
    assert_string_equal(step(&e, 1), "1[0:2] 2[0:2] 3[0:1:2:4294967296:4294967296:4294967296]");
    close_star(&e);
}

/* ---- Waiting ---- */

static void sleep_until_21(cleave_vertex *v) {
    cleave_sleep_until(v, 21);
    log_inbox(v);
}

static void a_sleeper_loses_all_mail_but_that_of_the_round_it_wakes_in(void **state) {
    (void)state;
    engine e;
    open_star(&e, sleep_until_21, send_in_turn);
    first_step(&e);
    step(&e, 10);
    assert_string_equal(step(&e, 11), "");
    assert_int_equal(e.awake_count, 0);
    step(&e, 20);
    assert_string_equal(step(&e, 21), "0[1:2]");
    step(&e, 30);
    assert_string_equal(step(&e, 31), "");
    close_star(&e);
}

static void listen_until_25(cleave_vertex *v) {
    while (cleave_wait(v, 25)) log_inbox(v);
    log_inbox(v);
}

static void a_wait_ends_with_mail_or_at_its_round(void **state) {
    (void)state;
    engine e;
    open_star(&e, listen_until_25, send_in_turn);
    first_step(&e);
    assert_string_equal(step(&e, 10), "");
    assert_string_equal(step(&e, 11), "0[0:1]");
    assert_string_equal(step(&e, 20), "");
    assert_string_equal(step(&e, 21), "0[1:2]");
    assert_string_equal(step(&e, 25), "0[]");
    assert_int_equal(engine_first_running(&e), 3);
    step(&e, 30);
    step(&e, 31);
    close_star(&e);
}

static void wait_twice(cleave_vertex *v) {
    cleave_wait(v, 50);
    log_inbox(v);
    log_one_inbox(v);
}

static void mail_takes_back_the_alarm_of_the_wait_that_it_ends(void **state) {
    (void)state;
    engine e;
    open_star(&e, wait_twice, return_at_once);
    first_step(&e);
    assert_int_equal(engine_next_wake(&e), 50);
    deliver(&e, 0, 7);
    assert_string_equal(step(&e, 1), "0[0:7]");
    assert_int_equal(engine_next_wake(&e), CLEAVE_NEVER);
    assert_int_equal(e.running, 1);
    deliver(&e, 2, 8);
    assert_string_equal(step(&e, 2), "0[2:8]");
    close_star(&e);
}

static void wait_and_then_count_rounds(cleave_vertex *v) {
    cleave_wait(v, 3);
    while (cleave_round(v) < 5) {
        cleave_next_round(v);
        log_inbox(v);
    }
}

static void the_round_of_an_ended_wait_wakes_nobody_twice(void **state) {
    (void)state;
    engine e;
    open_star(&e, wait_and_then_count_rounds, return_at_once);
    first_step(&e);
    deliver(&e, 0, 7);
    assert_string_equal(step(&e, 1), "");
    assert_int_equal(alarms_next_round(&e.alarms), TIMER_NEVER);
    for (uint64_t clock = 2; clock <= 5; clock++) assert_string_equal(step(&e, clock), "0[]");
    close_star(&e);
}

static void a_step_visits_only_those_with_mail_or_an_alarm(void **state) {
    (void)state;
    engine e;
    open_star(&e, sleep_until_21, listen_until_25);
    first_step(&e);
    assert_int_equal(e.awake_count, LEAVES + 1);
    deliver(&e, LEAVES + 1, 7);
    assert_string_equal(step(&e, 1), "2[0:7]");
    assert_int_equal(e.awake_count, 1);
    assert_int_equal(e.awake[0], 2);
    assert_string_equal(step(&e, 21), "0[]");
    assert_string_equal(step(&e, 25), "1[] 2[] 3[]");
    close_star(&e);
}

static void a_wait_for_quiet_answers_mail_until_it_is_told(void **state) {
    (void)state;
    engine e;
    open_star(&e, log_until_quiet, log_until_quiet);
    first_step(&e);
    deliver(&e, 1, 7);
    assert_string_equal(step(&e, 1), "0[1:7]");
    assert_true(engine_awaits_quiet(&e));
    assert_int_equal(engine_next_wake(&e), CLEAVE_NEVER);
    engine_wake_quiet(&e);
    assert_string_equal(step(&e, 2), "0[] 1[] 2[] 3[]");
    close_star(&e);
}

/* ---- Children ---- */

/* Reads one inbox and answers it. The context lies on the parent's stack. */
static void answer_once(cleave_vertex *child, const void *context, uint64_t *values) {
    cleave_wait(child, 40 + cleave_group(child));
    log_inbox(child);
    cleave_broadcast(child, cleave_group(child));
    for (uint32_t port = 0; port < cleave_degree(child); port++)
        values[port] += *(const uint64_t *)context + cleave_round(child);
}

static void split_outer_from_middle(cleave_vertex *v) {
    uint64_t bonus = 100, values[LEAVES] = {1000, 2000, 3000};
    cleave_partition(v, (const uint32_t[]){5, 6, 5}, answer_once, &bonus, values);
    log_inbox(v);
    for (uint32_t port = 0; port < LEAVES; port++) cleave_output(v, port, values[port]);
}

static void children_have_their_own_ports_and_the_parent_goes_on_after_the_last(void **state) {
    (void)state;
    engine e;
    open_star(&e, split_outer_from_middle, log_one_inbox);
    first_step(&e);
    deliver(&e, 2, 8);
    deliver(&e, 0, 7);
    assert_string_equal(step(&e, 1), "0[0:7 1:8]");
    deliver(&e, 0, 9); /* The child of this port has returned. */
    assert_string_equal(step(&e, 2), "1[0:5] 3[0:5]");
    deliver(&e, 1, 4);
    assert_string_equal(step(&e, 3), "0[0:4] 0[]");
    assert_string_equal(step(&e, 4), "2[0:6]");
    assert_memory_equal(e.outputs, ((uint64_t[]){1101, 2103, 3101}), LEAVES * sizeof(uint64_t));
    close_star(&e);
}

static void each_child_has_its_own_alarm(void **state) {
    (void)state;
    engine e;
    open_star(&e, split_outer_from_middle, return_at_once);
    first_step(&e);
    assert_string_equal(step(&e, 45), "0[]");
    assert_string_equal(step(&e, 46), "0[] 0[]");
    step(&e, 47);
    close_star(&e);
}

/* ---- Crashes and failures ---- */

/* A vertex that crashes or fails is never freed. These keep it in the leak checker's sight. */
static engine abandoned[5];
static cleave_vertex *volatile abandoned_hubs[COUNT_OF(abandoned)];

static engine *open_star_for_good(cleave_program *hub, cleave_program *leaf) {
    static size_t count;
    assert_in_range(count, 0, COUNT_OF(abandoned) - 1);
    open_star(&abandoned[count], hub, leaf);
    abandoned_hubs[count] = abandoned[count].vertices[0].vertex;
    return &abandoned[count++];
}

static void a_crashed_vertex_neither_wakes_nor_reads_mail(void **state) {
    (void)state;
    cleave_program *hubs[] = {listen_until_25, log_until_quiet, split_outer_from_middle};
    for (size_t i = 0; i < COUNT_OF(hubs); i++) {
        engine *e = open_star_for_good(hubs[i], send_in_turn);
        first_step(e);
        engine_crash(e, 0);
        engine_crash(e, 0);
        assert_int_equal(e->running, LEAVES);
        for (uint64_t clock = 10; clock <= 30; clock += 10) {
            step(e, clock);
            assert_string_equal(step(e, clock + 1), "");
        }
        assert_over(e);
    }
}

static void a_crash_stops_a_vertex_that_is_due_but_not_what_it_has_sent(void **state) {
    (void)state;
    engine *e = open_star_for_good(send_once_and_log_three_rounds, log_one_inbox);
    first_step(e);
    engine_crash(e, 0);
    assert_string_equal(step(e, 1), "1[0:10] 2[0:10] 3[0:10]");
    assert_over(e);
}

static void fail_at_once(cleave_vertex *v) { cleave_fail(v, "it gives up"); }

static void a_failure_ends_the_step_and_names_its_vertex(void **state) {
    (void)state;
    engine *e = open_star_for_good(fail_at_once, log_inbox);
    step_log = (error){""};
    assert_false(engine_step(e, 0, carry, &e->post));
    assert_string_equal(step_log.text, "");
    assert_string_equal(e->failure.text, "it gives up");
    assert_int_equal(e->failure.vertex, 0);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_message_is_in_the_inbox_in_the_next_step_only),
        cmocka_unit_test(mail_is_read_in_port_order_however_it_arrives),
        cmocka_unit_test(the_sends_of_a_round_make_one_message),
        cmocka_unit_test(a_sleeper_loses_all_mail_but_that_of_the_round_it_wakes_in),
        cmocka_unit_test(a_wait_ends_with_mail_or_at_its_round),
        cmocka_unit_test(mail_takes_back_the_alarm_of_the_wait_that_it_ends),
        cmocka_unit_test(the_round_of_an_ended_wait_wakes_nobody_twice),
        cmocka_unit_test(a_step_visits_only_those_with_mail_or_an_alarm),
        cmocka_unit_test(a_wait_for_quiet_answers_mail_until_it_is_told),
        cmocka_unit_test(children_have_their_own_ports_and_the_parent_goes_on_after_the_last),
        cmocka_unit_test(each_child_has_its_own_alarm),
        cmocka_unit_test(a_crashed_vertex_neither_wakes_nor_reads_mail),
        cmocka_unit_test(a_crash_stops_a_vertex_that_is_due_but_not_what_it_has_sent),
        cmocka_unit_test(a_failure_ends_the_step_and_names_its_vertex),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
