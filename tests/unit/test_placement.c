/* Placement, limits and set-up, with no host: they are functions of the graph and of the offers. */
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

#include "graph/builder.h"
#include "run/plan/placement.h"
#include "run/plan/setup.h"
#include "support/system.h"
#include "wire.h"

enum { VERTICES = 12, HOSTS = 3, PLENTY = 1000000 };

/* A cycle, and three hosts with room for anything. */
static graph cycle;
static task job;
static run_options options;
static plan the_plan;
static host_offer offers[HOSTS];
static const run_inputs given = {&cycle, &job, &options, &the_plan};
static const host_offers hosts = {offers, HOSTS};
static placement where;
static error err;

static int start(void **state) {
    (void)state;
    builder b = builder_start();
    for (uint32_t v = 0; v < VERTICES; v++) builder_numbered_vertex(&b, v);
    for (uint32_t v = 0; v < VERTICES; v++) builder_edge(&b, v, (v + 1) % VERTICES);
    cycle = builder_finish(&b);
    job = (task){.program = "./program"};
    options = (run_options){.vertices_per_process = 1};
    plan_make(&the_plan, &cycle, 1, (id_choice){IDS_INPUT}, 0);
    for (int i = 0; i < HOSTS; i++)
        offers[i] = (host_offer){{(char)('a' + i)}, PLENTY, PLENTY,     PLENTY,
                                 "ulimit -n",       PLENTY, "ulimit -u"};
    where = (placement){0};
    return system_prepare(&err) ? 0 : -1;
}

static int finish(void **state) {
    (void)state;
    placement_free(&where);
    plan_free(&the_plan);
    graph_free(&cycle);
    return 0;
}

static uint32_t share_of(uint32_t host) {
    uint32_t count = 0;
    for (uint32_t process = 0; process < the_plan.process_count; process++)
        count += where.host_of[process] == host;
    return count;
}

static void assert_error_has(const char *words) {
    if (!strstr(err.text, words)) fail_msg("\"%s\" is not in \"%s\"", words, err.text);
}

static void equal_hosts_get_an_arc_of_the_cycle_each(void **state) {
    (void)state;
    where = placement_make(&given, hosts);
    uint32_t cut = 0;
    for (uint32_t v = 0; v < VERTICES; v++)
        cut += where.host_of[the_plan.process_of[v]] !=
               where.host_of[the_plan.process_of[(v + 1) % VERTICES]];
    for (uint32_t host = 0; host < HOSTS; host++) assert_int_equal(share_of(host), 4);
    assert_in_range(cut, 3, 4);
    assert_true(limits_check_each(&given, hosts, where.host_of, &err));
}

static void a_small_host_gets_only_what_it_can_hold(void **state) {
    (void)state;
    offers[1].max_processes = 2;
    where = placement_make(&given, hosts);
    assert_int_equal(share_of(0), 5);
    assert_int_equal(share_of(1), 2);
    assert_int_equal(share_of(2), 5);
}

static void too_little_room_suggests_the_packing_that_fits(void **state) {
    (void)state;
    for (int i = 0; i < HOSTS; i++) offers[i].max_processes = 4;
    assert_true(limits_check_total(&given, hosts, &err));
    offers[2].max_processes = 3;
    assert_false(limits_check_total(&given, hosts, &err));
    assert_error_has("needs 12 vertex processes, and there is room for 11");
    assert_error_has("--vertices-per-process auto");
}

static void the_host_that_lacks_files_or_memory_is_named(void **state) {
    (void)state;
    where = placement_make(&given, hosts);
    offers[2].memory_kib = 100;
    assert_false(limits_check_each(&given, hosts, where.host_of, &err));
    assert_error_has("of memory on host c");
    offers[1].max_files = PROCESS_FILES + 1;
    assert_false(limits_check_each(&given, hosts, where.host_of, &err));
    assert_error_has("on host b needs 66 open files");
}

static void the_programs_of_exec_count_towards_the_shares_and_the_limits(void **state) {
    (void)state;
    job.exec = true;
    offers[0].max_tasks = 6;
    where = placement_make(&given, hosts);
    assert_int_equal(share_of(0), 2);
    assert_true(limits_check_each(&given, hosts, where.host_of, &err));
    offers[0].max_tasks = 4;
    assert_false(limits_check_each(&given, hosts, where.host_of, &err));
    assert_error_has(
        "needs 6 processes on host a, and there is room for 4. The limit is ulimit -u");
    job.program = "exec ./program";
    assert_true(limits_check_each(&given, hosts, where.host_of, &err));
}

static void only_the_processes_of_a_lost_host_move_and_a_spare_takes_them(void **state) {
    (void)state;
    where = placement_make(&given, (host_offers){offers, 2});
    uint32_t before[VERTICES];
    memcpy(before, where.host_of, sizeof before);
    offers[0].lost = true;
    assert_true(placement_replace_lost(&given, hosts, where.host_of, &err));
    for (uint32_t process = 0; process < VERTICES; process++)
        assert_int_equal(where.host_of[process], before[process] == 0 ? 2 : 1);
}

static void the_processes_of_a_lost_host_go_only_where_they_fit(void **state) {
    (void)state;
    where = placement_make(&given, hosts);
    offers[1].lost = true;
    offers[2].max_processes = 5;
    assert_true(placement_replace_lost(&given, hosts, where.host_of, &err));
    assert_int_equal(share_of(0), 7);
    assert_int_equal(share_of(2), 5);
    offers[2].lost = true;
    offers[0].memory_kib = 9 * PROCESS_KIB;
    assert_false(placement_replace_lost(&given, hosts, where.host_of, &err));
    assert_error_has("on host a the limit is the free memory");
}

static size_t times_in_setup(const key *master, uint32_t process, const key *wanted) {
    buffer frame = {0};
    size_t count = 0;
    setup_write(&frame, &given, master, process, false);
    wire_reader in = wire_read(buffer_view(&frame));
    assert_int_equal(wire_get(&in), FRAME_SETUP);
    assert_int_equal(wire_get(&in), process);
    for (size_t at = 0; at + KEY_BYTES <= frame.size; at++)
        count += memcmp(frame.data + at, wanted->bytes, KEY_BYTES) == 0;
    buffer_free(&frame);
    return count;
}

static void only_the_two_ends_of_a_link_are_told_its_key(void **state) {
    (void)state;
    key master = key_generate(), of_first_link = key_derive(&master, 0);
    for (uint32_t process = 0; process < VERTICES; process++) {
        bool is_an_end = process == 0 || process == the_plan.ends[0].peer;
        assert_int_equal(times_in_setup(&master, process, &of_first_link), is_an_end);
        assert_int_equal(times_in_setup(&master, process, &master), 0);
    }
}

#define TEST(name) cmocka_unit_test_setup_teardown(name, start, finish)

static void auto_gives_each_core_a_process(void **state) {
    (void)state;
    host_offers two = {offers, 2};
    offers[0].cores = 1;
    offers[1].cores = VERTICES / 2 - 1;
    assert_int_equal(limits_auto_packing(&cycle, two), 2);
    plan_free(&the_plan);
    plan_make(&the_plan, &cycle, 2, (id_choice){IDS_INPUT}, 0);
    options.vertices_per_process = PACKING_AUTO;
    where = placement_make(&given, two);
    uint32_t on_first = 0;
    for (uint32_t i = 0; i < the_plan.process_count; i++) on_first += where.host_of[i] == 0;
    assert_int_equal(on_first, 1);

    offers[1].cores = 1;
    graph huge = {.vertex_count = 4000000, .edge_count = 16000000};
    assert_int_equal(limits_auto_packing(&huge, two), 500000);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(equal_hosts_get_an_arc_of_the_cycle_each),
        TEST(a_small_host_gets_only_what_it_can_hold),
        TEST(too_little_room_suggests_the_packing_that_fits),
        TEST(the_host_that_lacks_files_or_memory_is_named),
        TEST(the_programs_of_exec_count_towards_the_shares_and_the_limits),
        TEST(only_the_processes_of_a_lost_host_move_and_a_spare_takes_them),
        TEST(the_processes_of_a_lost_host_go_only_where_they_fit),
        TEST(auto_gives_each_core_a_process),
        TEST(only_the_two_ends_of_a_link_are_told_its_key),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
