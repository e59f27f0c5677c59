/* A vertex process's way to the coordinator: the socket pair to its agent, which relays frames. */
#pragma once

#include "channel.h"
#include "frames.h"

typedef struct {
    channel *channel;
    int fd;                        /* The channel's socket, for signal handlers. */
    volatile sig_atomic_t sending; /* A frame is half sent, so a signal handler must not write. */
    buffer frame;                  /* The frame being written. */
} uplink;

/* Starts a frame. The caller puts its fields in the buffer, and then calls uplink_send. */
buffer *uplink_begin(uplink *up, frame_type type);
void uplink_send(uplink *up);
/* Sends a frame that has no fields. */
void uplink_signal(uplink *up, frame_type type);
/* These end the run. The process stays, so that the coordinator sees the text and not a bare exit.
 * `culprit` is one more than the index of the vertex to blame, or 0 for none. */
void uplink_blame(uplink *up, uint32_t culprit, const char *text);
void uplink_fail(uplink *up, const char *format, ...) __attribute__((format(printf, 2, 3)));
