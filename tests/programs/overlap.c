/* ID 0 sends its neighbour more than the sockets hold. Its next step then lasts until that of the
 * neighbour has begun, which the neighbour shows by creating the file `gate`. */
#include <stdio.h>
#include <unistd.h>

#include "cleave.h"

enum { MESSAGE_BYTES = 32 << 20 };

static void overlap(cleave_vertex *v) {
    const char *gate = cleave_setting(v, "gate", "");
    if (cleave_id(v) == 0)
        cleave_send_bytes(v, 0, cleave_alloc(v, MESSAGE_BYTES, 1), MESSAGE_BYTES);
    cleave_next_round(v);
    FILE *file = cleave_id(v) == 0 ? NULL : fopen(gate, "w");
    if (file) fclose(file);
    while (access(gate, F_OK) != 0) usleep(1000);
    cleave_output_vertex(v, cleave_receive(v, 0).size);
}

int main(int argc, char **argv) { return cleave_main(argc, argv, overlap); }
