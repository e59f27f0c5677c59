/* Spreads the least ID until all is quiet, twice, the second time in a child vertex. The vertex of
 * ID 0 first sleeps until `--set late=ROUND`. The output is 1000 times the least ID, plus the
 * clock. With `--set guest=1` a guest tries the same. */
#include "cleave.h"

static void spread(cleave_vertex *v, const void *unused, uint64_t *least) {
    (void)unused;
    *least = cleave_id(v);
    cleave_broadcast(v, *least);
    while (cleave_wait_quiet(v)) {
        uint64_t known = *least;
        for (cleave_message m; cleave_next_message(v, &m);) {
            uint64_t heard = cleave_take(&m);
            if (heard < *least) *least = heard;
        }
        if (*least < known) cleave_broadcast(v, *least);
    }
}

static void quiet(cleave_vertex *v) {
    uint64_t *least = cleave_alloc(v, cleave_degree(v) + 1, sizeof *least);
    if (cleave_setting_uint(v, "guest", 0))
        cleave_guest_run(cleave_guest_start(v, 0, NULL, spread, NULL, least), 0, NULL, NULL);
    if (cleave_id(v) == 0) cleave_sleep_until(v, cleave_setting_uint(v, "late", 0));
    spread(v, NULL, least);
    cleave_partition(v, NULL, spread, NULL, least);
    cleave_output_vertex(v, 1000 * *least + cleave_round(v));
}

int main(int argc, char **argv) { return cleave_main(argc, argv, quiet); }
