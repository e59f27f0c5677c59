/* The coordinator's orders to dial, with hosts that have no connection. */
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

#include "graph/builder.h"
#include "run/processes/links.h"
#include "support/system.h"

static void take_order(const host *h, address_text *target) {
    wire_reader relay = wire_read(buffer_view(&h->relay));
    assert_int_equal(wire_get(&relay), FRAME_RELAY);
    assert_int_equal(wire_get(&relay), 0);
    wire_reader order = wire_read(wire_get_bytes(&relay));
    assert_int_equal(wire_get(&order), FRAME_DIAL);
    wire_get(&order), wire_get(&order);
    wire_get_text(&order, target->text, sizeof target->text);
}

/* A tick can come between the end of a host's connection and the end of the run. */
static void a_link_is_retried_after_its_host_has_hung_up(void **state) {
    (void)state;
    builder b = builder_start();
    builder_edge(&b, builder_numbered_vertex(&b, 0), builder_numbered_vertex(&b, 1));
    graph edge = builder_finish(&b);
    plan p;
    plan_make(&p, &edge, 1, (id_choice){IDS_INPUT}, 0);
    uv_loop_t loop = {0};
    run_status status = {.loop = &loop};
    host hosts[2] = {0};
    fleet f = {.hosts = (host *[]){&hosts[0], &hosts[1]}, .homes = (process_home[]){{0}, {1}}};
    roster processes;
    roster_init(&processes, &(run_inputs){.plan = &p}, &f);
    for (int i = 0; i < 2; i++) {
        processes.entries[i] = (process_entry){PROCESS_READY, .had_keys = true};
        assert_true(address_parse("0.0.0.0:4100", &processes.entries[i].listen_address));
        assert_true(address_parse("10.0.0.1:7000", &hosts[i].reached_at));
    }
    link_table links;
    links_init(&links, &processes, &status);

    links_sever(&links, 0, 1, 100);
    links.first_silent = 2;
    links_connect(&links, 0);
    assert_int_equal(links.retry_count, 1);
    buffer_clear(&hosts[0].relay);
    loop.time = 100;
    links_retry(&links);

    address_text target;
    take_order(&hosts[0], &target);
    assert_string_equal(target.text, "10.0.0.1:4100");
    for (int i = 0; i < 2; i++) buffer_free(&hosts[i].relay);
    links_free(&links);
    roster_free(&processes);
    plan_free(&p);
    graph_free(&edge);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_link_is_retried_after_its_host_has_hung_up)};
    return system_prepare(&(error){0}) ? cmocka_run_group_tests(tests, NULL, NULL) : 1;
}
