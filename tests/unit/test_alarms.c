/* Alarms ring by round, and within a round in the order in which they were set. */
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

#include "engine/alarms.h"
#include "support/memory.h"

/* The entries are named by the letters from a to z. */
static alarm_entry entries[26];
static char rung[COUNT_OF(entries) + 1];
static size_t rung_count;

static void note(alarm_entry *entry) {
    assert_in_range(rung_count, 0, COUNT_OF(entries) - 1);
    rung[rung_count++] = (char)('a' + (entry - entries));
}

static void set(alarms *a, const char *names, uint64_t round) {
    for (; *names; names++) alarms_set(a, &entries[*names - 'a'], round);
}

static void set_quiet(alarms *a, const char *names) {
    for (; *names; names++) alarms_set_quiet(a, &entries[*names - 'a']);
}

static const char *take_rung(void) {
    rung[rung_count] = '\0';
    rung_count = 0;
    return rung;
}

/* Both give the names of the entries that rang, in order. */
static const char *ring(alarms *a, uint64_t round) {
    alarms_ring(a, round, note);
    return take_rung();
}

static const char *ring_quiet(alarms *a) {
    alarms_ring_quiet(a, note);
    return take_rung();
}

static void assert_empty_and_free(alarms *a) {
    assert_int_equal(alarms_next_round(a), TIMER_NEVER);
    assert_false(alarms_await_quiet(a));
    for (size_t i = 0; i < COUNT_OF(entries); i++) assert_null(entries[i].bucket);
    alarms_free(a);
}

static void alarms_ring_by_round_and_then_in_the_order_of_setting(void **state) {
    (void)state;
    alarms a = {0};
    set(&a, "ca", 9);
    set(&a, "ed", 5);
    set(&a, "b", 9);
    set(&a, "f", 7);
    assert_int_equal(alarms_next_round(&a), 5);
    assert_string_equal(ring(&a, 4), "");
    assert_string_equal(ring(&a, 5), "ed");
    assert_int_equal(alarms_next_round(&a), 7);
    assert_string_equal(ring(&a, 100), "fcab");
    assert_string_equal(ring(&a, 100), "");
    assert_empty_and_free(&a);
}

static void setting_again_moves_an_alarm_unless_the_round_is_the_same(void **state) {
    (void)state;
    alarms a = {0};
    set(&a, "abcd", 5);
    set(&a, "a", 5);
    set(&a, "b", 8);
    set(&a, "c", 3);
    assert_string_equal(ring(&a, 3), "c");
    assert_string_equal(ring(&a, 5), "ad");
    assert_string_equal(ring(&a, 8), "b");
    assert_empty_and_free(&a);
}

static void a_round_is_forgotten_when_its_last_alarm_is_cancelled(void **state) {
    (void)state;
    alarms a = {0};
    set(&a, "ab", 5);
    set(&a, "cde", 6);
    set(&a, "adz", TIMER_NEVER);
    assert_int_equal(alarms_next_round(&a), 5);
    set(&a, "b", TIMER_NEVER);
    assert_int_equal(alarms_next_round(&a), 6);
    set(&a, "a", 5);
    assert_string_equal(ring(&a, 6), "ace");
    assert_empty_and_free(&a);
}

static void cancelled_alarms_give_their_room_back_and_keep_the_order(void **state) {
    (void)state;
    alarms a = {0};
    set(&a, "xaybzc", 5);
    for (int i = 0; i < 1000; i++) {
        set(&a, "xyz", TIMER_NEVER);
        set(&a, "zyx", 5);
    }
    assert_in_range(entries[0].bucket->capacity, 6, 64);
    set(&a, "b", TIMER_NEVER);
    assert_string_equal(ring(&a, 5), "aczyx");
    assert_empty_and_free(&a);
}

static void quiet_and_rounds_ring_apart(void **state) {
    (void)state;
    alarms a = {0};
    set_quiet(&a, "cabc");
    assert_true(alarms_await_quiet(&a));
    assert_int_equal(alarms_next_round(&a), TIMER_NEVER);
    set(&a, "de", 5);
    assert_string_equal(ring_quiet(&a), "cab");
    assert_false(alarms_await_quiet(&a));
    set_quiet(&a, "a");
    assert_string_equal(ring(&a, 100), "de");
    assert_string_equal(ring_quiet(&a), "a");
    assert_empty_and_free(&a);
}

static void quiet_and_a_round_replace_each_other(void **state) {
    (void)state;
    alarms a = {0};
    set(&a, "a", 5);
    set_quiet(&a, "abc");
    assert_int_equal(alarms_next_round(&a), TIMER_NEVER);
    set(&a, "b", 0);
    set(&a, "c", TIMER_NEVER);
    assert_string_equal(ring_quiet(&a), "a");
    assert_string_equal(ring(&a, 5), "b");
    set_quiet(&a, "a");
    set(&a, "a", TIMER_NEVER);
    assert_empty_and_free(&a);
}

enum { EARLY = 5, LATE = EARLY + RECENT_BUCKETS };

static void rounds_that_collide_in_the_cache_keep_their_order(void **state) {
    (void)state;
    alarms a = {0};
    for (const char *name = "fedcba"; *name; name++) {
        alarms_set(&a, &entries[*name - 'a'], EARLY);
        alarms_set(&a, &entries[*name - 'a' + 6], LATE);
    }
    assert_ptr_not_equal(entries[0].bucket, entries[1].bucket);
    assert_string_equal(ring(&a, LATE - 1), "fedcba");
    set(&a, "z", LATE);
    assert_string_equal(ring(&a, LATE), "lkjihgz");
    assert_empty_and_free(&a);
}

static void a_round_with_two_buckets_lasts_until_both_are_empty(void **state) {
    (void)state;
    alarms a = {0};
    set(&a, "a", EARLY);
    set(&a, "b", LATE);
    set(&a, "c", EARLY);
    set(&a, "c", TIMER_NEVER);
    assert_int_equal(alarms_next_round(&a), EARLY);
    set(&a, "d", EARLY);
    set(&a, "a", TIMER_NEVER);
    assert_int_equal(alarms_next_round(&a), EARLY);
    set(&a, "d", TIMER_NEVER);
    assert_int_equal(alarms_next_round(&a), LATE);
    assert_string_equal(ring(&a, LATE), "b");
    assert_empty_and_free(&a);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(alarms_ring_by_round_and_then_in_the_order_of_setting),
        cmocka_unit_test(setting_again_moves_an_alarm_unless_the_round_is_the_same),
        cmocka_unit_test(a_round_is_forgotten_when_its_last_alarm_is_cancelled),
        cmocka_unit_test(cancelled_alarms_give_their_room_back_and_keep_the_order),
        cmocka_unit_test(quiet_and_rounds_ring_apart),
        cmocka_unit_test(quiet_and_a_round_replace_each_other),
        cmocka_unit_test(rounds_that_collide_in_the_cache_keep_their_order),
        cmocka_unit_test(a_round_with_two_buckets_lasts_until_both_are_empty),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
