/* Which events make a vertex faulty. */
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>
#include <stdlib.h>

#include <cmocka.h>

#include "faults/faulty.h"

enum { CRASH, FORGE, BYZANTINE, DROP };
static const fault_kind kinds[] = {{"crash"}, {"forge"}, {"byzantine"}, {"drop"}};
static fault one_of_each[] = {
    {kinds + CRASH}, {kinds + FORGE}, {kinds + BYZANTINE}, {kinds + DROP}};
static const fault_list list = {.items = one_of_each, .count = 4};

static void a_sender_of_forged_messages_is_a_traitor_even_if_it_crashes(void **state) {
    (void)state;
    const fault_event events[] = {{.fault = DROP, .vertex = 0, .other = 1},
                                  {.fault = CRASH, .vertex = 1},
                                  {.fault = FORGE, .vertex = 2, .other = 0},
                                  {.fault = CRASH, .vertex = 2},
                                  {.fault = BYZANTINE, .vertex = 3, .other = 0}};
    const graph g = {.vertex_count = 4};
    const uint8_t expected[] = {FAULTY_NOT, FAULTY_CRASHED, FAULTY_TRAITOR, FAULTY_TRAITOR};
    assert_null(faulty_find(&list, events, 1, &g));
    uint8_t *faulty = faulty_find(&list, events, 5, &g);
    assert_memory_equal(faulty, expected, sizeof expected);
    free(faulty);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_sender_of_forged_messages_is_a_traitor_even_if_it_crashes),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
