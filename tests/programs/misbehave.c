/* After one sound round, the vertex with the ID `culprit` makes the mistake that `how` names, while
 * the others wait for mail that never comes, or with `others=return` do that. */
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "cleave.h"

static uint64_t recurse(uint64_t depth) {
    volatile uint64_t frame[64] = {depth};
    return depth == UINT64_MAX ? 0 : recurse(depth + 1) + frame[depth % 64];
}

static void wait_as_parent(cleave_vertex *child, const void *parent, uint64_t *values) {
    (void)child, (void)values;
    cleave_next_round((cleave_vertex *)parent);
}

static void make_mistake(cleave_vertex *v, const char *how) {
    if (strcmp(how, "handle") == 0) cleave_partition(v, NULL, wait_as_parent, v, NULL);
    if (strcmp(how, "hang") == 0)
        for (;;) pause();
    if (strcmp(how, "doze") == 0) sleep(600);
    if (strcmp(how, "spin") == 0)
        for (;;) cleave_next_round(v);
    if (strcmp(how, "exit") == 0) _exit(0);
    if (strcmp(how, "quit") == 0) exit(0);
    if (strcmp(how, "abort") == 0) abort();
    if (strcmp(how, "recurse") == 0) cleave_output_vertex(v, recurse(0));
    if (strcmp(how, "fail") == 0) cleave_fail(v, "gave up on purpose");
    if (strcmp(how, "port") == 0) cleave_send(v, cleave_degree(v), 1);
    if (strcmp(how, "name") == 0) cleave_count(v, "two\nlines", 1);
    if (strcmp(how, "setting") == 0) cleave_setting_uint(v, "how", 0);
    if (strcmp(how, "memory") == 0) cleave_alloc(v, SIZE_MAX / 2, 4);
    if (strcmp(how, "random") == 0) cleave_random_below(v, 0);
    if (strcmp(how, "overflow") == 0) cleave_multiply(v, UINT64_C(1) << 32, UINT64_C(1) << 31);
}

static void misbehave(cleave_vertex *v) {
    cleave_broadcast(v, 1);
    cleave_next_round(v);
    if (cleave_id(v) == cleave_setting_uint(v, "culprit", CLEAVE_NONE))
        make_mistake(v, cleave_setting(v, "how", ""));
    else if (*cleave_setting(v, "others", ""))
        return;
    cleave_wait(v, CLEAVE_NEVER);
}

int main(int argc, char **argv) { return cleave_main(argc, argv, misbehave); }
