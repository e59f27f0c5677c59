/* Each port gets a child, and the children of a vertex share a local variable of the first one's.
 * The output is the sum of the neighbours' IDs, or 0 if a stack did not keep its contents.
 *
 * With `--set culprit=ID` the last child of that vertex overflows its stack. The program behaves as
 * on a kernel before Linux 6.13, which has no guards without a mapping. */
#include <errno.h>
#include <stddef.h>

#include "cleave.h"

int madvise(void *address, size_t size, int advice) {
    (void)address, (void)size, (void)advice;
    errno = EINVAL;
    return -1;
}

typedef struct {
    uint64_t **shared_sum, *result;
    uint32_t last_group;
} family;

/* It goes a little past the 256 KiB, and would come back if nothing stopped it. */
static uint64_t recurse(uint64_t depth) {
    volatile uint64_t frame[128] = {depth};
    return depth == 270 ? 0 : recurse(depth + 1) + frame[depth % 128];
}

static void child(cleave_vertex *v, const void *context, uint64_t *unused) {
    (void)unused;
    const family *f = context;
    uint64_t sum = 0;
    volatile uint64_t own = cleave_child_id(v);
    if (cleave_group(v) == 0) *f->shared_sum = &sum;
    cleave_sleep_until(v, 1 + (cleave_group(v) == 0));
    **f->shared_sum += cleave_neighbor_id(v, 0);
    if (cleave_group(v) == f->last_group &&
        cleave_id(v) == cleave_setting_uint(v, "culprit", CLEAVE_NONE))
        own += recurse(0);
    cleave_sleep_until(v, 3);
    if (cleave_group(v) == 0) *f->result = own == cleave_child_id(v) ? sum : 0;
}

static void stacks(cleave_vertex *v) {
    uint32_t *groups = cleave_alloc(v, cleave_degree(v), sizeof *groups);
    uint64_t *shared_sum = NULL, result = 0;
    for (uint32_t port = 0; port < cleave_degree(v); port++) groups[port] = port;
    cleave_partition(v, groups, child, &(family){&shared_sum, &result, cleave_degree(v) - 1}, NULL);
    cleave_output_vertex(v, result);
}

int main(int argc, char **argv) { return cleave_main(argc, argv, stacks); }
