/* Work that may take longer than the hosts would wait for a heartbeat, such as planning. */
#pragma once

#include "run/fleet/fleet.h"

/* Returns once `work` has run, and sends the heartbeats until then. It runs in another thread, so
 * it must neither send a frame nor touch the loop. Its time does not count for --round-timeout. */
void long_work_do(fleet *f, void (*work)(void *context), void *context);
