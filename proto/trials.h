/* What `cleave hunt` and its workers say to each other over a socket pair.
 *
 * A trial is a whole run with all vertices in one engine. A worker is the executable of the
 * program, and runs batches of trials. Its first frame is its PROTOCOL_VERSION. Then it answers
 * each batch with one frame. An empty frame ends the batch that is running, if there is one.
 *
 * A batch: the ms that a step may take, (trial as bytes)*.
 *
 * A trial: the fields of FRAME_SETUP, of FRAME_VERTICES and of FRAME_FAULTS, each as bytes; the
 * clock of --stop-at, the most rounds, what to list, (clock, fault_orders, ORDER_END)*.
 *
 * The answer to a batch: (answer to a trial, as bytes)*. It ends early with the first that failed.
 *
 * The answer to a trial: a trial_ending, and then for TRIAL_FAILED and TRIAL_HUNG the cause. For
 * the others: steps, the last step's clock, work, the size of the largest message, the listing as
 * bytes, the fields of FRAME_OUTPUT. Work counts the steps of single vertices, and the messages.
 *
 * A listing: (clock, n(running vertex), (slot + 1, message)*, 0, n(awake vertex))*. */
#pragma once

#include <stdbool.h>

#include "support/buffer.h"

typedef enum {
    TRIAL_ENDED,   /* Every vertex has returned, has crashed or is stuck. */
    TRIAL_STOPPED, /* By --stop-at. */
    TRIAL_FAILED,
    TRIAL_HUNG,
} trial_ending;

/* Without the last two flags, the messages and the lists of running vertices are empty. */
enum { LIST_STEPS = 1, LIST_CONTENTS = 2, LIST_RUNNING = 4 };

/* Both block, and give false if the other side has gone. */
bool trials_send(int fd, bytes frame);
bool trials_receive(int fd, buffer *frame);
