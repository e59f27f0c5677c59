#include "process/uplink.h"

#include <stdarg.h>

buffer *uplink_begin(uplink *up, frame_type type) {
    wire_begin(&up->frame, type);
    return &up->frame;
}

void uplink_send(uplink *up) {
    up->sending = true;
    channel_send(up->channel, buffer_view(&up->frame));
    up->sending = false;
}

void uplink_signal(uplink *up, frame_type type) {
    uplink_begin(up, type);
    uplink_send(up);
}

void uplink_blame(uplink *up, uint32_t culprit, const char *text) {
    buffer *out = uplink_begin(up, FRAME_FAILURE);
    wire_put(out, culprit);
    wire_put_text(out, text);
    uplink_send(up);
}

void uplink_fail(uplink *up, const char *format, ...) {
    error cause;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(cause.text, sizeof cause.text, format, arguments);
    va_end(arguments);
    uplink_blame(up, 0, cause.text);
}
