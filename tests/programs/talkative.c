/* Logs ten long lines in each of `rounds` rounds. */
#include "cleave.h"

static void talkative(cleave_vertex *v) {
    for (uint64_t left = cleave_setting_uint(v, "rounds", 1); left > 0; left--) {
        for (int line = 0; line < 10; line++) cleave_log(v, "%0200d", line);
        cleave_next_round(v);
    }
}

int main(int argc, char **argv) { return cleave_main(argc, argv, talkative); }
