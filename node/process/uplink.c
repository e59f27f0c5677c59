#include "process/uplink.h"

#include <stdarg.h>

buffer *uplink_begin(uplink *up, frame_type type) {
    wire_begin(&up->frame, type);
    return &up->frame;
}

void uplink_send(uplink *up) { channel_send(up->channel, buffer_view(&up->frame)); }

void uplink_signal(uplink *up, frame_type type) {
    uplink_begin(up, type);
    uplink_send(up);
}

void uplink_fail(uplink *up, const char *format, ...) {
    error cause;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(cause.text, sizeof cause.text, format, arguments);
    va_end(arguments);
    buffer *out = uplink_begin(up, FRAME_FAILURE);
    wire_put(out, 0); /* No vertex is to blame. */
    wire_put_text(out, cause.text);
    uplink_send(up);
}
