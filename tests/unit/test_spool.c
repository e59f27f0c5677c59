/* The spool gives back each key's records, and reads no more of its file than they need. */
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "support/spool.h"

enum { KEYS = 5, RECORDS = 2000, LARGE_BYTES = 100000 };

/* Most records are small, and some are empty or larger than what the spool keeps in memory. */
static bytes record(uint32_t key, uint64_t number) {
    static uint8_t data[LARGE_BYTES];
    size_t size = number % 500 == 7 ? LARGE_BYTES : (number * 7 + key) % 90;
    for (size_t i = 0; i < size; i++) data[i] = (uint8_t)(i + number * KEYS + key);
    return (bytes){data, size};
}

static void append(spool *s, uint64_t first, uint64_t end) {
    for (uint64_t number = first; number < end; number++)
        for (uint32_t key = 0; key < KEYS; key++) spool_append(s, key, record(key, number));
}

static void expect(spool *s, uint32_t key, uint64_t first, uint64_t end) {
    for (uint64_t number = first; number < end;) {
        bytes body, wanted = record(key, number);
        assert_true(spool_find(s, &number, key, &body));
        assert_int_equal(body.size, wanted.size);
        assert_memory_equal(body.data, wanted.data, wanted.size);
    }
}

static bool has(spool *s, uint32_t key, uint64_t number) {
    return spool_find(s, &number, key, &(bytes){0});
}

static spool spilling(void) {
    spool s = {0};
    assert_true(spool_open_file(&s, &(error){0}));
    return s;
}

static void reading_may_start_anywhere_and_alternate_with_appending(void **state) {
    (void)state;
    spool s = spilling();
    append(&s, 0, RECORDS / 2);
    expect(&s, 1, 300, 600);
    expect(&s, 2, 0, 10);
    append(&s, RECORDS / 2, RECORDS);
    expect(&s, 1, 600, RECORDS);
    expect(&s, 2, 5, 20);
    for (uint32_t key = 0; key < KEYS; key++) expect(&s, key, 0, RECORDS);
    assert_false(has(&s, 0, RECORDS));
    assert_false(has(&s, 1000, 0));
    spool_free(&s);
}

/* With the file gone, any look at an old record is an error. */
static void the_newest_records_are_found_without_the_older_ones(void **state) {
    (void)state;
    spool s = spilling();
    append(&s, 0, RECORDS);
    assert_int_equal(ftruncate(s.fd, 0), 0);
    expect(&s, 3, RECORDS - 5, RECORDS);
    assert_int_equal(s.error_number, 0);
    assert_false(has(&s, 3, 0));
    assert_int_not_equal(s.error_number, 0);
    spool_free(&s);
}

static void records_keep_their_numbers_when_older_ones_are_discarded(void **state) {
    (void)state;
    spool s = {0};
    append(&s, 0, 20);
    uint64_t offset = spool_end(&s);
    append(&s, 20, 30);
    expect(&s, 0, 10, 12);
    spool_discard_before(&s, offset);
    assert_false(has(&s, 0, 12));
    assert_false(has(&s, 1, 19));
    expect(&s, 0, 20, 30);
    expect(&s, 1, 20, 30);
    assert_int_equal(s.error_number, 0);
    spool_free(&s);
}

static void an_empty_tmpdir_counts_as_none_and_a_bad_one_is_named(void **state) {
    (void)state;
    char link[64], path[256] = "";
    error err;
    setenv("TMPDIR", "", 1);
    spool s = spilling();
    snprintf(link, sizeof link, "/proc/self/fd/%d", s.fd);
    assert_true(readlink(link, path, sizeof path - 1) > 0);
    assert_non_null(strstr(path, "/tmp/cleave-"));
    spool_free(&s);

    setenv("TMPDIR", "/absent", 1);
    assert_false(spool_open_file(&s, &err));
    assert_non_null(strstr(err.text, "/absent"));
    spool_free(&s);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(reading_may_start_anywhere_and_alternate_with_appending),
        cmocka_unit_test(the_newest_records_are_found_without_the_older_ones),
        cmocka_unit_test(records_keep_their_numbers_when_older_ones_are_discarded),
        cmocka_unit_test(an_empty_tmpdir_counts_as_none_and_a_bad_one_is_named),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
