/* FloodSet consensus on inputs from 0 to 63. With f crashes it needs f + 1 rounds.
 *
 *     cc floodset.c -o floodset $(pkg-config --cflags --libs cleave)
 *     cleave hunt ./floodset complete:n=4 --set rounds=2 --verify-as consensus \
 *         --inputs 0,1 --allow crash:max=2
 */
#include <cleave.h>

static void floodset(cleave_vertex *v) {
    uint64_t seen = UINT64_C(1) << (cleave_input_int(v, 0) & 63);
    for (uint64_t left = cleave_setting_uint(v, "rounds", 2); left > 0; left--) {
        cleave_broadcast(v, seen);
        cleave_next_round(v);
        for (cleave_message m; cleave_next_message(v, &m);) seen |= cleave_take(&m);
    }
    cleave_output_vertex(v, (uint64_t)__builtin_ctzll(seen));
}

int main(int argc, char **argv) { return cleave_main(argc, argv, floodset); }
