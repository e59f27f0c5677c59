/* Says the setting `text` on every edge in every round, until the file `gate` exists. The graph has
 * to be complete. */
#include <poll.h>
#include <string.h>
#include <unistd.h>

#include "cleave.h"

static void chatter(cleave_vertex *v) {
    const char *text = cleave_setting(v, "text", "");
    for (bool stop = false; !stop;) {
        stop =
            cleave_id(v) == 0 && !poll(NULL, 0, 20) && !access(cleave_setting(v, "gate", ""), F_OK);
        cleave_broadcast(v, stop);
        for (uint32_t port = 0; port < cleave_degree(v); port++)
            cleave_send_bytes(v, port, text, strlen(text));
        cleave_next_round(v);
        for (uint32_t port = 0; port < cleave_degree(v); port++) {
            cleave_message m = cleave_receive(v, port);
            stop |= cleave_take(&m);
            if (m.size != strlen(text) || memcmp(m.data, text, m.size) != 0)
                cleave_fail(v, "garbled");
        }
    }
}

int main(int argc, char **argv) { return cleave_main(argc, argv, chatter); }
