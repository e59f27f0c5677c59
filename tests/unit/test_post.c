/* A mailbox keeps every message whole while its places widen. */
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

#include "engine/post.h"

enum { SLOTS = 131, LONGEST = 40 };

static const uint8_t text[] = "each slot gets a part of this text that begins at another place";

static bytes message_for(uint32_t slot, size_t size) { return (bytes){text + slot % 20, size}; }

/* Every third slot gets `first` bytes, and then the slot after each of those gets `second`. */
static void deliver_and_check(post *p, size_t first, size_t second) {
    for (uint32_t pass = 0; pass < 2; pass++)
        for (uint32_t slot = pass; slot < SLOTS; slot += 3)
            assert_true(post_deliver(p, slot, message_for(slot, pass ? second : first)));
    post_begin_step(p);
    for (uint32_t slot = 0; slot < SLOTS; slot++) {
        assert_int_equal(index_set_has(&p->inbox.full, slot), slot % 3 < 2);
        if (slot % 3 == 2) continue;
        bytes sent = message_for(slot, slot % 3 ? second : first);
        bytes got = mailbox_view(&p->inbox, slot);
        assert_int_equal(got.size, sent.size);
        assert_memory_equal(got.data, sent.data, sent.size);
    }
    post_end_step(p);
}

static void messages_of_any_two_sizes_arrive_whole(void **state) {
    (void)state;
    for (size_t first = 0; first <= LONGEST; first++) {
        for (size_t second = 0; second <= LONGEST; second++) {
            post p = post_open(SLOTS);
            for (int step = 0; step < 3; step++) deliver_and_check(&p, first, second);
            post_close(&p);
        }
    }
}

static void short_messages_take_a_quarter_of_the_room(void **state) {
    (void)state;
    post p = post_open(SLOTS);
    deliver_and_check(&p, 0, 4);
    assert_int_equal(p.inbox.width, sizeof(letter) / 4);
    post_close(&p);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(messages_of_any_two_sizes_arrive_whole),
        cmocka_unit_test(short_messages_take_a_quarter_of_the_room),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
