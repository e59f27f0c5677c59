/* Which events make a vertex faulty, and what the verifiers make of a traitor. */
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>
#include <stdlib.h>

#include <cmocka.h>

#include "catalog/catalog.h"
#include "catalog/survivors.h"
#include "faults/faulty.h"
#include "graph/generate/generate.h"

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

/* Both ends of one edge output `values`. Their inputs are 1 and 0, and the first is faulty. */
static error complaint(const char *name, faultiness first, uint64_t values[2]) {
    graph g;
    error err;
    task t = {.judges_survivors = true};
    assert_true(generate_graph("path:n=2", 0, &g, &err) && problem_choose(&t, name, NULL, &err));
    g.inputs =
        (graph_inputs){"", (uint32_t[]){1, 2}, (size_t[]){0, 2}, {(uint8_t[]){'1', 0, '0', 0}}};
    verdict v = verdict_open(&g);
    v.faulty = (uint8_t[]){first, FAULTY_NOT};
    const outputs given = {(uint64_t[]){ANSWER_UNDECIDED, ANSWER_UNDECIDED}, values};
    survivors_judge(&t, &given, &(answer){SHAPE_VERTEX_VALUES}, &(answer){0}, &v);
    verdict_free(&v);
    g.inputs = (graph_inputs){0};
    graph_free(&g);
    return v.first_violation;
}

static void neither_the_input_nor_the_output_of_a_traitor_counts(void **state) {
    (void)state;
    assert_string_equal(complaint("consensus", FAULTY_CRASHED, (uint64_t[]){1, 1}).text, "");
    assert_string_equal(complaint("consensus", FAULTY_TRAITOR, (uint64_t[]){1, 0}).text, "");
    assert_string_equal(complaint("consensus", FAULTY_TRAITOR, (uint64_t[]){1, 1}).text,
                        "vertex \"1\": its value 1 is only a traitor's input");
    assert_string_equal(complaint("mis", FAULTY_CRASHED, (uint64_t[]){1, 0}).text, "");
    assert_non_null(strstr(complaint("mis", FAULTY_TRAITOR, (uint64_t[]){1, 0}).text, "maximal"));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_sender_of_forged_messages_is_a_traitor_even_if_it_crashes),
        cmocka_unit_test(neither_the_input_nor_the_output_of_a_traitor_counts),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
