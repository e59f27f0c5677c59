#include "trials.h"

#include <errno.h>
#include <sys/socket.h>
#include <unistd.h>

static bool transfer(int fd, void *data, size_t size, bool sends) {
    for (char *at = data; size;) {
        ssize_t done = TEMP_FAILURE_RETRY(sends ? send(fd, at, size, MSG_NOSIGNAL)
                                                : recv(fd, at, size, MSG_WAITALL));
        if (done <= 0) return false;
        at += done;
        size -= (size_t)done;
    }
    return true;
}

/* Both ends are on one machine, so a frame is its size in host order and then its body. */
bool trials_send(int fd, bytes frame) {
    return transfer(fd, &frame.size, sizeof frame.size, true) &&
           transfer(fd, (void *)frame.data, frame.size, true);
}

bool trials_receive(int fd, buffer *frame) {
    size_t size = 0;
    buffer_clear(frame);
    if (!transfer(fd, &size, sizeof size, false) || size > UINT32_MAX ||
        !transfer(fd, buffer_reserve(frame, size + 1), size, false))
        return false;
    frame->size = size;
    return true;
}
